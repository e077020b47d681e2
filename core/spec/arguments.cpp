#include "fecsim/core/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include "fecsim/core/error.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/spec/spec.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

using Type = Parameter::Type;

constexpr std::size_t max_argument_file_bytes = 1 << 27;

ParameterValue read_value(const Parameter& parameter, Spec item, const Registry& registry) {
  item.key.clear();
  if (parameter.type == Type::codec) return registry.make_codec(item);
  if (parameter.type == Type::channel) return to_string(item);
  if (item.kind != Spec::Kind::word && item.kind != Spec::Kind::quoted) {
    throw InputError(fmt::format("{} must be one value here, not {}", parameter.name,
                                 abbreviate(to_string(item))));
  }
  return parameter.parse(item.text);
}

/// As a name or a number is, and a path need not be.
bool is_plain_word(const std::string& text) {
  return !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-+./^").find(letter) != std::string_view::npos;
  });
}

Spec to_spec(const Parameter& parameter, const ParameterValue& value) {
  const auto word = [](std::string text) { return Spec{Spec::Kind::word, std::move(text)}; };
  switch (parameter.type) {
    case Type::integer:
      return word(std::to_string(std::get<std::int64_t>(value)));
    case Type::polynomial:
      return word(fmt::format("0x{:X}", std::get<std::int64_t>(value)));
    case Type::real:
      return word(fmt::format("{}", std::get<double>(value)));
    case Type::boolean:
      return word(std::get<bool>(value) ? "true" : "false");
    case Type::choice:
      return word(std::get<std::string>(value));
    case Type::word:
      if (is_plain_word(std::get<std::string>(value))) return word(std::get<std::string>(value));
      [[fallthrough]];
    case Type::text:
      return {Spec::Kind::quoted, std::get<std::string>(value)};
    case Type::channel:
      return parse_spec(std::get<std::string>(value));
    case Type::codec:
      break;
  }
  return parse_spec(std::get<NamedCodec>(value).spec);
}

}  // namespace

Arguments::Arguments(const Spec& spec, const std::vector<Parameter>& parameters,
                     const Registry& registry)
    : registry_(registry),
      parameters_(parameters),
      values_(parameters.size()),
      nested_coordinates_(parameters.size()) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);

  bool seen_name = false;
  for (std::size_t place = 0; place < spec.items.size(); ++place) {
    const Spec& item = spec.items[place];
    const bool named = !item.key.empty();
    if (!named && seen_name) {
      throw InputError(fmt::format("'{}' needs a name, because it follows a named parameter",
                                   abbreviate(to_string(item))));
    }
    seen_name = named;
    num_unnamed_ += named ? 0 : 1;
    const std::size_t index = named ? look_up_name("parameter", item.key, names) : place;
    if (index >= names.size()) {
      throw InputError(fmt::format("too many values; the parameters are ({})", join(names, ", ")));
    }
    if (values_[index]) throw InputError(fmt::format("{} is given twice", names[index]));
    values_[index] = read_value(parameters[index], item, registry);
  }

  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    is_given_.push_back(values_[i].has_value());
    if (values_[i]) continue;
    if (parameter.is_required) {
      throw InputError(fmt::format("{} is missing ({})", parameter.name, parameter.help));
    }
    if (parameter.default_value) values_[i] = parameter.parse(*parameter.default_value);
  }
}

std::int64_t Arguments::take_integer_or(std::string_view name, std::int64_t fallback) {
  const std::int64_t value = has(name) ? integer(name) : fallback;
  if (value == fallback) omit(name);
  return value;
}

std::string Arguments::read_file(std::string_view name) {
  const std::string bytes = read_bytes(name);
  return blaming(text(name), [&] { return decode_text(bytes); });
}

std::string Arguments::read_bytes(std::string_view name) {
  const std::filesystem::path written = text(name);
  // With "..", a shorter path could lead elsewhere through a symbolic link.
  std::string plain = '/' + written.string();
  while (plain.find("/./") != std::string::npos) plain = replace_all(plain, "/./", "/");
  plain.erase(0, 1);
  const auto find = [this](const std::filesystem::path& file) -> std::optional<std::string> {
    for (const std::filesystem::path folder : registry_.folders) {
      if (std::error_code error; std::filesystem::exists(folder / file, error))
        return folder / file;
    }
    return std::nullopt;
  };
  const std::string path =
      find(name_of_copy(plain)).value_or(find(written).value_or(registry_.folders.at(0) / written));
  std::string bytes = fecsim::read_file(path, max_argument_file_bytes);
  if (registry_.on_read) registry_.on_read(plain, bytes);
  set(name, plain);
  part_revisions_.push_back("file " + content_hash(bytes));
  return bytes;
}

void Arguments::note(const std::string& text) const {
  if (registry_.on_note) registry_.on_note(text);
}

NamedCodec Arguments::make_part(std::string_view spec) {
  NamedCodec part = registry_.make_codec(spec);
  part_revisions_.push_back(part.revision);
  return part;
}

NamedChannel Arguments::make_channel(std::string_view name, FrameShape shape) {
  NamedChannel part = registry_.make_channel(text(name), shape);
  set(name, part.spec);
  part_revisions_.push_back(part.revision);
  nested_coordinates_[index_of(name)] = part.coordinates;
  return part;
}

std::string Arguments::canonical_spec(const std::string& plugin_name) const {
  Spec spec{Spec::Kind::call, plugin_name};
  bool in_place = true;
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    const Parameter& parameter = parameters_[i];
    in_place = in_place && values_[i] && parameter.is_unnamed;
    if (!values_[i]) continue;
    const bool at_default =
        parameter.default_value && *values_[i] == parameter.parse(*parameter.default_value);
    if (at_default && !parameter.is_always_shown) continue;
    spec.items.push_back(to_spec(parameter, *values_[i]));
    if (!in_place) spec.items.back().key = parameter.name;
  }
  return spec.items.empty() ? plugin_name : to_string(spec);
}

std::vector<Coordinate> Arguments::coordinates() const {
  std::vector<Coordinate> result;
  for (const Parameter& parameter : parameters_) {
    const std::string& name = parameter.name;
    if (!has(name) || (parameter.type != Type::integer && parameter.type != Type::real)) continue;
    result.push_back(
        {name, parameter.type == Type::real ? real(name) : static_cast<double>(integer(name)),
         parameter.axis_label.empty() ? name : parameter.axis_label, parameter.axis_scale});
  }
  // A path must lead through the canonical spec, which names a part only if it is out of place.
  bool in_place = true;
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    in_place = in_place && values_[i] && parameters_[i].is_unnamed;
    for (Coordinate nested : nested_coordinates_[i]) {
      nested.name = (in_place ? path_step(i) : parameters_[i].name) + '.' + nested.name;
      result.push_back(std::move(nested));
    }
  }
  return result;
}

std::string Arguments::nested_revisions() const {
  std::vector<std::string> revisions = part_revisions_;
  for (const Parameter& parameter : parameters_) {
    if (parameter.type == Type::codec && has(parameter.name)) {
      revisions.push_back(codec(parameter.name).revision);
    }
  }
  return revisions.empty() ? "" : fmt::format("({})", join(revisions, ","));
}

std::size_t Arguments::index_of(std::string_view name) const {
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    if (parameters_[i].name == name) return i;
  }
  throw std::logic_error(fmt::format("the plugin uses '{}', which it did not declare", name));
}

const ParameterValue& Arguments::value_of(std::string_view name) const {
  const std::optional<ParameterValue>& value = values_[index_of(name)];
  if (!value) throw InputError(fmt::format("{} is missing", name));
  return *value;
}

}  // namespace fecsim
