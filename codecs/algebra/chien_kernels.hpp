#pragma once

#include <cstdint>
#include <span>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// Finds the i below n at which constant + terms[0][i] + terms[1][i] + ... is zero. Each vector
/// with any gives a hit: its first i in the high half, and a bit for each lane in the low half.
/// Returns the number of hits, and may write one more. It looks at up to 127 values past n.
std::size_t find_zero_sums(Element constant, std::span<const Element* const> terms, std::size_t n,
                           std::uint64_t* hits);

}  // namespace fecsim
