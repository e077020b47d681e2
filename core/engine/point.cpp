#include "fecsim/core/engine/point.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <array>

#include "fecsim/core/noise/cases.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

// Raise this with any change to Random, Geometric, ChunkPlan or the order in which a chunk draws.
constexpr int stream_revision = 1;

}  // namespace

std::string_view to_string(Method method) {
  constexpr std::array names{"pattern", "full", "stratified", "rare"};
  return names.at(static_cast<std::size_t>(method));
}

std::optional<Method> parse_method(std::string_view name) {
  const std::vector<std::string> names{"pattern", "full", "stratified", "rare", "auto"};
  const std::size_t index = look_up_name("method", name, names);
  if (names[index] == "auto") return std::nullopt;
  return static_cast<Method>(index);
}

NamedCodec remake_codec(Registry registry, const std::string& spec) {
  registry.on_note = {};
  return registry.make_codec(spec);
}

bool Point::can_be_stratified() const {
  return (channel.channel->info().has_weight_law || as_divisible(*channel.channel) != nullptr) &&
         !is_soft();
}

std::uint64_t Point::stream() const {
  const std::string identity = fmt::format("{} {} {} {} {}", channel.spec, code().n, code().k,
                                           code().symbol_bits, to_string(method));
  return XXH64(identity.data(), identity.size(), 0);
}

std::string Point::revision() const {
  // Raise that of rare with any change to its search or its draws.
  // In revision 1, such strata counted as exact if each pattern had met one word.
  const bool samples_words = method == Method::stratified && !code().codeword_independent;
  return fmt::format("stream {}, codec {}, channel {}{}", stream_revision, codec.revision,
                     channel.revision,
                     samples_words            ? ", strata 2"
                     : method == Method::rare ? ", rare 1"
                                              : "");
}

}  // namespace fecsim
