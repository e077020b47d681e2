#pragma once

#include "fecsim/channels/faults/composite.hpp"

// The errors of two independent channels in one frame. Values add as XOR, and a symbol that either
// erases stays erased.
namespace fecsim {

/// Calls visit(frame, errors in a, errors in b) for each frame that either lists, in order.
template <typename Visit>
void for_each_hit_frame(const Noise& a, const Noise& b, const Visit& visit) {
  constexpr std::uint64_t none = ~std::uint64_t{0};
  for (std::size_t i = 0, j = 0; i < a.frames.size() || j < b.frames.size();) {
    const std::uint64_t next_a = i < a.frames.size() ? a.frames[i] : none;
    const std::uint64_t next_b = j < b.frames.size() ? b.frames[j] : none;
    const SparseWord in_a = next_a <= next_b ? a.errors[i++] : SparseWord();
    const SparseWord in_b = next_b <= next_a ? b.errors[j++] : SparseWord();
    visit(next_a < next_b ? next_a : next_b, in_a, in_b);
  }
}

/// As Channel::draw, with both parts acting on what is sent.
void draw_sum(const ChannelPair& parts, Random& random, Frames sent, Noise& noise);

/// Every pattern of `a` with every pattern of `b`.
std::shared_ptr<const Patterns> sum_of(const std::shared_ptr<const Patterns>& a,
                                       const std::shared_ptr<const Patterns>& b, FrameShape shape);

}  // namespace fecsim
