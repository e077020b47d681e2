#include "fecsim/channels/faults/composite.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fecsim {
namespace {

constexpr std::size_t max_leaves = 64;

ChannelInfo with_shared_claims(ChannelInfo info, const ChannelPair& parts) {
  const ChannelInfo& a = parts[0]->info();
  const ChannelInfo& b = parts[1]->info();
  info.symmetric = a.symmetric && b.symmetric;
  info.gives_llrs = a.gives_llrs && b.gives_llrs;
  info.llrs_are_flat = info.gives_llrs && a.llrs_are_flat && b.llrs_are_flat;
  return info;
}

std::size_t count_leaves_of(const ChannelPair& parts) {
  std::size_t leaves = 0;
  for (const auto& part : parts) {
    const auto* faults = dynamic_cast<const FaultChannel*>(part.get());
    leaves += faults != nullptr ? faults->count_leaves() : 1;
  }
  return leaves;
}

}  // namespace

CompositeChannel::CompositeChannel(ChannelInfo info, ChannelPair parts, FrameShape shape)
    : FaultChannel(with_shared_claims(info, parts)), parts_(std::move(parts)), shape_(shape) {}

bool CompositeChannel::loses_llrs() const {
  return !info().gives_llrs && std::ranges::any_of(parts_, [](const auto& part) {
    const DivisibleChannel* nested = as_divisible(*part);
    return (part->info().gives_llrs && !part->info().llrs_are_flat) ||
           (nested != nullptr && nested->loses_llrs());
  });
}

bool CompositeChannel::treats_bits_alike() const {
  return is_known_to_treat_bits_alike(*parts_[0]) && is_known_to_treat_bits_alike(*parts_[1]);
}

std::size_t CompositeChannel::count_leaves() const {
  return count_leaves_of(parts_);
}

std::optional<ChannelPair> CompositeChannel::inverted_parts() const {
  if (!info().llrs_are_flat) return std::nullopt;
  ChannelPair result = parts_;
  for (auto& part : result) {
    if (auto inverted = part->inverted()) part = std::move(inverted);
  }
  return result != parts_ ? std::optional(result) : std::nullopt;
}

std::vector<Parameter> part_parameters(std::string help_of_a, std::string help_of_b) {
  return {Parameter::channel("a", std::move(help_of_a)),
          Parameter::channel("b", std::move(help_of_b))};
}

ChannelPair make_parts(Arguments& arguments, FrameShape shape) {
  ChannelPair parts{arguments.make_channel("a", shape).channel,
                    arguments.make_channel("b", shape).channel};
  if (count_leaves_of(parts) > max_leaves)
    throw InputError(fmt::format("it combines more than the limit of {} channels", max_leaves));
  return parts;
}

bool is_known_to_treat_bits_alike(const Channel& channel) {
  if (const auto* faults = dynamic_cast<const FaultChannel*>(&channel))
    return faults->treats_bits_alike();
  if (!channel.info().has_weight_law) return false;
  const std::optional<WeightLaw> law = channel.weight_law(false);
  return law && law->is_uniform;
}

double events_of(const Channel& channel) {
  return std::max(channel.info().errors_per_frame, channel.info().events_per_frame);
}

}  // namespace fecsim
