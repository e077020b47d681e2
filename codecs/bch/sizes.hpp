#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

/// A binary narrow-sense BCH code: its roots alpha^1 .. alpha^2t take this many check bits.
struct BchSize {
  std::uint32_t t = 0;
  std::uint32_t check_bits = 0;
};

/// The distinct codes over GF(2^m), ascending, each with the largest t that its roots give.
std::vector<BchSize> bch_sizes(unsigned m);

Polynomial bch_generator(const Field& field, std::uint32_t t);

}  // namespace fecsim
