#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fecsim/core/parameter.hpp"

namespace fecsim {

class Registry;
struct FrameShape;
struct NamedChannel;
struct Spec;

/// The checked values of a plugin's parameters. Its factory reads them, and uses set and omit so
/// that equal codes written differently end up with the same canonical spec.
class Arguments {
 public:
  bool has(std::string_view name) const { return values_[index_of(name)].has_value(); }
  /// Whether the spec gave it, and did not leave it to its default.
  bool is_given(std::string_view name) const { return is_given_[index_of(name)]; }
  /// Whether the spec gave it by its place, without its name.
  bool is_unnamed(std::string_view name) const { return index_of(name) < num_unnamed_; }
  std::int64_t integer(std::string_view name) const { return get<std::int64_t>(name); }
  /// An integer whose declared range fits 32 unsigned bits.
  std::uint32_t size(std::string_view name) const {
    return static_cast<std::uint32_t>(integer(name));
  }
  double real(std::string_view name) const { return get<double>(name); }
  bool boolean(std::string_view name) const { return get<bool>(name); }
  /// Text, or a choice as it was declared.
  const std::string& text(std::string_view name) const { return get<std::string>(name); }
  const NamedCodec& codec(std::string_view name) const { return get<NamedCodec>(name); }

  void set(std::string_view name, ParameterValue value) {
    values_[index_of(name)] = std::move(value);
  }
  void omit(std::string_view name) { values_[index_of(name)].reset(); }
  /// Reads an optional integer whose default depends on other parameters, and omits it if it is at
  /// that default. Call it once.
  std::int64_t take_integer_or(std::string_view name, std::int64_t fallback);

  /// The text of the file that a text parameter names, as UTF-8 with '\n' line ends. A relative
  /// path starts at the experiment file. Results keep its hash, so that a change is noticed.
  std::string read_file(std::string_view name);
  /// The same for a file that need not be text.
  std::string read_bytes(std::string_view name);
  /// Tells the user of something that was assumed.
  void note(const std::string& text) const;

  /// Raises the revision for these values alone, after a change that left the counts of others.
  void revise(int revision) { part_revisions_.push_back("revised " + std::to_string(revision)); }

  /// Builds a codec that this one is made of, as a preset does.
  NamedCodec make_part(std::string_view spec);
  /// Builds the channel that a Parameter::channel names. Call it once for each.
  NamedChannel make_channel(std::string_view name, FrameShape shape);

 private:
  friend class Registry;

  /// Throws InputError if the spec does not fit the parameters. They and the registry must outlive
  /// this.
  Arguments(const Spec& spec, const std::vector<Parameter>& parameters, const Registry& registry);

  std::string canonical_spec(const std::string& plugin_name) const;
  std::vector<Coordinate> coordinates() const;
  /// The revisions of the nested codecs and files, in brackets; empty if there are none.
  std::string nested_revisions() const;
  std::size_t index_of(std::string_view name) const;
  const ParameterValue& value_of(std::string_view name) const;
  template <typename Type>
  const Type& get(std::string_view name) const {
    return std::get<Type>(value_of(name));
  }

  const Registry& registry_;
  std::vector<std::string> part_revisions_;
  const std::vector<Parameter>& parameters_;
  std::vector<std::optional<ParameterValue>> values_;
  std::size_t num_unnamed_ = 0;
  std::vector<bool> is_given_;
  std::vector<std::vector<Coordinate>> nested_coordinates_;  // by parameter
};

}  // namespace fecsim
