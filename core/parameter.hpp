#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace fecsim {

class Codec;

/// A codec with the canonical spec that names it.
struct NamedCodec {
  std::shared_ptr<const Codec> codec;
  std::string spec;
  /// The revisions of its plugin and of those nested in it.
  std::string revision;

  bool operator==(const NamedCodec& other) const { return spec == other.spec; }
};

using ParameterValue = std::variant<std::int64_t, double, bool, std::string, NamedCodec>;

enum class Scale : std::uint8_t { linear, log };

/// One parameter of a codec or channel. Parsing, validation, help and the canonical spec all follow
/// from this. It is required unless declared otherwise:
///
///     Parameter::real("density", 0, 1, "chance of a flip").or_else("0.5")
struct Parameter {
  enum class Type { integer, polynomial, real, boolean, choice, text, codec, word, channel };

  static Parameter integer(std::string name, std::int64_t min, std::int64_t max, std::string help);
  /// Over GF(2), up to degree 62: an integer with the leading term, also written 0b... or as a sum
  /// of powers. It is printed in hexadecimal.
  static Parameter polynomial(std::string name, std::string help);
  static Parameter real(std::string name, double min, double max, std::string help);
  /// False by default.
  static Parameter boolean(std::string name, std::string help);
  /// The first choice is the default.
  static Parameter choice(std::string name, std::vector<std::string> choices, std::string help);
  static Parameter text(std::string name, std::string help);
  /// Text that its factory reads, and then sets to a canonical form. It is quoted only if it must
  /// be.
  static Parameter word(std::string name, std::string help);
  /// A nested spec, printed without its name.
  static Parameter codec(std::string name, std::string help);
  /// The same for a channel. Its value is text, which Arguments::make_channel builds.
  static Parameter channel(std::string name, std::string help);

  /// Gives it a default, written as in a spec. The canonical spec leaves a default out.
  Parameter or_else(std::string value) &&;
  /// Lets an integer or polynomial be given by one of these names too.
  Parameter or_named(const std::vector<std::pair<std::string, std::int64_t>>& values) &&;
  /// Lets it be left out; the plugin then works out what applies.
  Parameter optional() &&;
  /// Prints it without its name, as in bch(255,239). For leading parameters that are always there.
  Parameter unnamed() &&;
  /// Prints it even at its default.
  Parameter always_shown() &&;
  /// How a plot shows it on the x axis. The label includes the unit.
  Parameter axis(std::string label, Scale scale) &&;

  /// Reads a value of any type but codec. Throws InputError, naming what is allowed.
  ParameterValue parse(const std::string& value) const;
  /// What is allowed, in a few words: "0 to 1", "berlekamp|euclid|pgz".
  std::string allowed() const;

  std::string name;
  Type type = Type::integer;
  std::string help{};
  double min = 0;
  double max = 0;
  std::vector<std::string> choices{};
  std::vector<std::int64_t> named_values{};  // of a number, one for each choice
  std::optional<std::string> default_value{};
  bool is_required = true;
  bool is_unnamed = false;
  bool is_always_shown = false;
  std::string axis_label{};
  Scale axis_scale = Scale::linear;
};

/// The value of a channel's numeric parameter, with what a plot needs to know of it. That of a
/// nested channel is named by a path, as in "b.p".
struct Coordinate {
  std::string name;
  double value = 0;
  std::string label{};
  Scale scale = Scale::linear;

  bool operator==(const Coordinate&) const = default;
};

}  // namespace fecsim
