#pragma once

#include "fecsim/codecs/algebra/sparse_sum.hpp"

namespace fecsim {

/// Adds a word with symbols of one size to a sum with symbols of another, bit for bit.
void regroup(SparseWord word, unsigned from_bits, unsigned to_bits, SparseSum& sum);

/// The same words, seen with symbols of another size.
Words regrouped(const Words& words, std::uint32_t size, unsigned symbol_bits);

}  // namespace fecsim
