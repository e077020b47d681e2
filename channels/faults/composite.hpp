#pragma once

#include <array>

#include "fecsim/core/noise/cases.hpp"
#include "fecsim/core/registry.hpp"

// What chip, mix and both share.
namespace fecsim {

class FaultChannel : public DivisibleChannel {
 public:
  using DivisibleChannel::DivisibleChannel;

  /// Whether each bit of a frame has the same chance of an error, whatever is sent.
  virtual bool treats_bits_alike() const = 0;
  /// Of the channels that it is made of, those that have no parts.
  virtual std::size_t count_leaves() const { return 1; }
};

using ChannelPair = std::array<std::shared_ptr<const Channel>, 2>;

/// A channel made of two others.
class CompositeChannel : public FaultChannel {
 public:
  /// Adds to `info` the claims that hold if they hold for both parts.
  CompositeChannel(ChannelInfo info, ChannelPair parts, FrameShape shape);

  bool loses_llrs() const final;
  bool treats_bits_alike() const final;
  std::size_t count_leaves() const final;

 protected:
  const ChannelPair& parts() const { return parts_; }
  FrameShape shape() const { return shape_; }
  /// The parts with Channel::inverted applied, if it changes any.
  std::optional<ChannelPair> inverted_parts() const;

 private:
  ChannelPair parts_;
  FrameShape shape_;
};

/// The parameters a and b.
std::vector<Parameter> part_parameters(std::string help_of_a, std::string help_of_b);
/// Builds those. Throws InputError if they hold too many channels.
ChannelPair make_parts(Arguments& arguments, FrameShape shape);

/// As FaultChannel::treats_bits_alike, for any channel; false where that is not known.
bool is_known_to_treat_bits_alike(const Channel& channel);
/// The work of drawing a frame.
double events_of(const Channel& channel);

}  // namespace fecsim
