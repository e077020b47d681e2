#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// The claims of CodeInfo and ErasurePromises that have these names.
enum class Promise : std::uint8_t {
  corrects,
  detects,
  fills,
  mixed,
  never_guesses,
  distance,
  trades
};

/// Those of them that apply to a code.
std::vector<Promise> promises_of(const CodeInfo& code);

/// Tries seeded patterns that are aimed at the code's weak places, on random codewords. Gives a
/// line with the pattern for each promise that breaks.
std::vector<std::string> find_broken_promises(const Codec& codec,
                                              const std::vector<Promise>& promises,
                                              std::uint64_t seed = 1);

}  // namespace fecsim
