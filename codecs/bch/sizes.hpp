#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

/// The roots alpha^(step * (first + j)) for j = 0, 1, ..., in a field of this characteristic whose
/// alpha has this order.
struct BchRoots {
  std::uint32_t characteristic = 2;
  std::uint32_t order = 0;
  std::uint32_t first = 1;
  std::uint32_t step = 1;

  /// After so many, they repeat.
  std::uint32_t period() const { return order / std::gcd(order, step); }
  std::uint32_t exponent(std::uint32_t j) const {
    return std::uint64_t{step} * (first + j) % order;
  }
};

/// A BCH code: its first 2t roots and their conjugates take this many check symbols, and include
/// the first `run` roots.
struct BchSize {
  std::uint32_t t = 0;
  std::uint32_t checks = 0;
  std::uint32_t run = 0;
};

/// The distinct codes, ascending, each with the largest t that its roots give.
std::vector<BchSize> bch_sizes(const BchRoots& roots);
/// The binary narrow-sense ones over GF(2^m).
inline std::vector<BchSize> bch_sizes(unsigned m) {
  return bch_sizes(BchRoots{2, (1U << m) - 1});
}

Polynomial bch_generator(const Field& field, std::uint32_t t, const BchRoots& roots);
inline Polynomial bch_generator(const Field& field, std::uint32_t t) {
  return bch_generator(field, t, {2, field.order()});
}

}  // namespace fecsim
