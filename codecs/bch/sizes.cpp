#include "fecsim/codecs/bch/sizes.hpp"

#include <numeric>

namespace fecsim {

std::vector<BchSize> bch_sizes(unsigned m) {
  const std::uint32_t order = (1U << m) - 1;
  std::vector<bool> is_root(order);
  std::vector<BchSize> sizes;
  std::uint32_t check_bits = 0;
  for (std::uint32_t t = 1; 2 * t < order; ++t) {
    if (!is_root[2 * t - 1]) {
      for (const std::uint32_t root : conjugates(2 * t - 1, order)) {
        is_root[root] = true;
        ++check_bits;
      }
      sizes.push_back({t, check_bits});
    }
    sizes.back().t = t;
  }
  return sizes;
}

Polynomial bch_generator(const Field& field, std::uint32_t t) {
  std::vector<std::uint32_t> exponents(2 * std::size_t{t});
  std::iota(exponents.begin(), exponents.end(), 1);
  return binary_polynomial_with_roots(field, exponents);
}

}  // namespace fecsim
