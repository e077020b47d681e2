#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

inline constexpr std::size_t max_spec_bytes = 1 << 20;
inline constexpr int max_spec_depth = 16;

/// A spec as written, such as `interleave(rs(255,223), depth=[4,8])`, or any value inside one.
/// Words stay text until a parameter's declaration gives them a type.
struct Spec {
  enum class Kind {
    word,    // text
    quoted,  // "text"
    call,    // text(items...)
    list,    // [items...]
    range,   // items[0]:items[1]:items[2]
  };

  Kind kind = Kind::word;
  std::string text{};
  std::vector<Spec> items{};
  std::string key{};  // set if this is the value in key=value

  bool operator==(const Spec&) const = default;
};

/// Throws InputError, with the column, if the text is not a spec.
Spec parse_spec(std::string_view text);

/// Text that parses back to the same spec.
std::string to_string(const Spec& spec);

/// The text of the item with this key, if there is one.
std::optional<std::string> item_text(const Spec& spec, std::string_view key);

/// The step of a path that leads to the unnamed item at this place: "a", "b", ...
std::string path_step(std::size_t place);

/// The spec with another value for a named parameter, or with none. A path such as "b.p" leads
/// into nested specs, by their keys or else their places. One that leads nowhere changes nothing.
Spec with_item(Spec spec, std::string_view path, const std::optional<std::string>& value);

}  // namespace fecsim
