#pragma once

#include "fecsim/core/channel.hpp"

namespace fecsim {

/// ln((1 - p) / p), within the limit for an LLR.
float llr_of_flip_chance(double p);

/// The LLRs of a hard-decision receiver: `size` for a received 0, its negative for a 1, and zero
/// for the bits of an erased symbol.
void draw_flat_llrs(const Channel& channel, float size, Random& random, const Words& sent,
                    std::span<Llr> llrs);

}  // namespace fecsim
