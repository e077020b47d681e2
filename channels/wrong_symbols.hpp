#pragma once

#include "fecsim/core/random.hpp"
#include "fecsim/core/words.hpp"

namespace fecsim {

/// Any non-zero value, all alike.
inline Symbol draw_wrong_symbol(Random& random, unsigned symbol_bits) {
  return symbol_bits == 1 ? 1 : static_cast<Symbol>(1 + random.below((1U << symbol_bits) - 1));
}

/// The mean number of ones in such a value.
inline double mean_wrong_bits(unsigned symbol_bits) {
  const double values = 1U << symbol_bits;
  return symbol_bits * values / 2 / (values - 1);
}

}  // namespace fecsim
