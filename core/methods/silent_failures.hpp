#pragma once

#include <cstdint>

#include "fecsim/core/channel.hpp"

// Which silent rates of a bounded-distance decoder are sampled, and which are left to theory.
namespace fecsim {

/// The share of all words that lie within the decoder's radius of a codeword. So many of the heavy
/// patterns would mislead a bounded-distance decoder if their syndromes were uniform.
double random_silent_share(const CodeInfo& code);
/// Below this share of all failures, a default run does not measure the silent ones to 1%.
inline constexpr double rare_silent_share = 5e-4;

inline constexpr std::uint32_t max_theory_weight = 4096;
/// The weights above it add less than a part in 10^20 to those that codewords have.
std::uint32_t last_weight_that_matters(const WeightLaw& law, const CodeInfo& code);
/// Whether theory has the time to go through the patterns up to this weight.
bool can_find_silent_shares(const CodeInfo& code, std::uint32_t max_weight);

/// Whether theory is sure to give the exact rate, from the known weights of an MDS code. The
/// stratified method then samples less, and theory must make up for it.
bool leaves_silent_rate_to_theory(const CodeInfo& code, const WeightLaw& law);

}  // namespace fecsim
