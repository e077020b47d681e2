#include "fecsim/core/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "fecsim/core/spec/spec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

std::vector<std::string> names_of(const std::vector<Declaration>& declarations) {
  std::vector<std::string> names;
  names.reserve(declarations.size());
  for (const Declaration& declaration : declarations) names.push_back(declaration.name);
  return names;
}

void declare(std::vector<Declaration>& declarations, Declaration declaration,
             std::string_view kind) {
  if (find_name(declaration.name, names_of(declarations)) || fold_name(declaration.name) == "log") {
    throw InputError(fmt::format("the {} name '{}' is already taken", kind, declaration.name));
  }
  const auto is_plain = [](const std::string& name) {
    return !fold_name(name).empty() &&
           std::all_of(name.begin(), name.end(), [](unsigned char letter) {
             return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
           });
  };
  if (!is_plain(declaration.name) ||
      !std::all_of(declaration.parameters.begin(), declaration.parameters.end(),
                   [&](const Parameter& parameter) { return is_plain(parameter.name); })) {
    throw InputError(
        fmt::format("the {} '{}' and its parameters need names of letters, digits, - and _", kind,
                    declaration.name));
  }
  declarations.push_back(std::move(declaration));
}

std::size_t look_up(const Spec& spec, const std::vector<Declaration>& declarations,
                    std::string_view kind) {
  if (spec.kind != Spec::Kind::call && spec.kind != Spec::Kind::word) {
    throw InputError(fmt::format("expected one {}, written as name(parameters)", kind));
  }
  return look_up_name(kind, spec.text, names_of(declarations));
}

std::string revision_of(const Declaration& declaration) {
  const std::string& hash = declaration.library_hash;
  return std::to_string(declaration.revision) + (hash.empty() ? "" : " of plugin " + hash);
}

[[noreturn]] void refuse_alphabet(FrameShape shape, const std::vector<Declaration>& channels) {
  std::vector<std::string> names;
  for (const Declaration& channel : channels) {
    if (channel.takes_any_alphabet) names.push_back(channel.name);
  }
  throw InputError(
      fmt::format("this channel acts on bits, and the code's symbols have {} values; use {}",
                  shape.symbol_values(), join(names, ", ")));
}

[[noreturn]] void blame(const Spec& spec, const InputError& error) {
  throw InputError(fmt::format("{}: {}", abbreviate(to_string(spec)), error.what()));
}

}  // namespace

void Registry::add_codec(Declaration declaration, CodecFactory factory) {
  if (declaration.family.empty()) declaration.family = default_family;
  declare(codecs_, std::move(declaration), "codec");
  codec_factories_.push_back(std::move(factory));
}

void Registry::add_channel(Declaration declaration, ChannelFactory factory) {
  if (declaration.family.empty()) declaration.family = default_family;
  declare(channels_, std::move(declaration), "channel");
  channel_factories_.push_back(std::move(factory));
}

NamedCodec Registry::build_codec(const Spec& spec, std::size_t index) const {
  const Declaration& declaration = codecs_[index];
  Arguments arguments(spec, declaration.parameters, *this);
  auto codec = codec_factories_[index](arguments);
  return {std::move(codec), arguments.canonical_spec(declaration.name),
          revision_of(declaration) + arguments.nested_revisions()};
}

// Papers write (n,k,d) or (n,k,t). Where the third number cannot be the codec's third parameter,
// but is one of those, it only repeats what n and k say.
std::optional<NamedCodec> Registry::build_from_three_sizes(const Spec& spec,
                                                           std::size_t index) const {
  const auto size = [&](std::size_t i) {
    return i < spec.items.size() && spec.items[i].key.empty() ? parse_count(spec.items[i].text)
                                                              : std::nullopt;
  };
  if (!size(0) || !size(1) || !size(2) || (spec.items.size() > 3 && spec.items[3].key.empty()))
    return std::nullopt;
  Spec shorter = spec;
  shorter.items.erase(shorter.items.begin() + 2);
  try {
    NamedCodec named = build_codec(shorter, index);
    const CodeInfo& code = named.codec->info();
    const bool is_distance = size(2) == code.distance;
    if (size(0) != code.n || size(1) != code.k ||
        (!is_distance && size(2) != (code.distance - 1) / 2))
      return std::nullopt;
    if (on_note)
      on_note(fmt::format("{}: took the third number for {}, and built {}", to_string(spec),
                          is_distance ? "the distance" : "t", named.spec));
    return named;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

NamedCodec Registry::make_codec(const Spec& spec) const {
  try {
    const std::size_t index = look_up(spec, codecs_, "codec");
    try {
      return build_codec(spec, index);
    } catch (const InputError&) {
      if (auto named = build_from_three_sizes(spec, index)) return std::move(*named);
      const std::string ours =
          codecs_[index].respell ? codecs_[index].respell(to_string(spec)) : "";
      if (ours.empty()) throw;
      return build_codec(parse_spec(ours), index);
    }
  } catch (const InputError& error) {
    blame(spec, error);
  }
}

NamedChannel Registry::make_channel(const Spec& spec, FrameShape shape) const {
  try {
    const std::size_t index = look_up(spec, channels_, "channel");
    const Declaration& declaration = channels_[index];
    if (!shape.alphabet.is_bits() && !declaration.takes_any_alphabet)
      refuse_alphabet(shape, channels_);
    Arguments arguments(spec, declaration.parameters, *this);
    auto channel = channel_factories_[index](arguments, shape);
    return {std::move(channel), arguments.canonical_spec(declaration.name),
            revision_of(declaration) + arguments.nested_revisions(), arguments.coordinates()};
  } catch (const InputError& error) {
    blame(spec, error);
  }
}

NamedCodec Registry::make_codec(std::string_view spec) const {
  return make_codec(parse_spec(spec));
}

NamedChannel Registry::make_channel(std::string_view spec, FrameShape shape) const {
  return make_channel(parse_spec(spec), shape);
}

}  // namespace fecsim
