#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"
#include "fecsim/core/spec/polynomial_text.hpp"

namespace fecsim {

/// The multiples of a generator polynomial of degree up to 64, perhaps with a parity bit after
/// each.
struct PolynomialDesign {
  WidePolynomial generator;
  std::uint32_t k;
  bool is_extended = false;
  std::uint32_t degree = count_coefficients(generator) - 1;

  std::uint32_t n() const { return k + degree + (is_extended ? 1 : 0); }
  Limb times_x(Limb remainder) const {
    return remainder << 1 ^ (remainder >> (degree - 1) != 0 ? static_cast<Limb>(generator) : 0);
  }
  Limb over_x(Limb remainder) const {
    return remainder >> 1 ^ (remainder % 2 != 0 ? static_cast<Limb>(generator >> 1) : 0);
  }
  /// If so, x + 1 is a factor, and no codeword has an odd weight.
  bool has_even_weight() const {
    return __builtin_parityll(static_cast<Limb>(generator ^ generator >> limb_bits)) == 0;
  }

  /// Of H: each position's power of x, modulo the generator.
  std::vector<Limb> columns() const {
    std::vector<Limb> result(n(), 1);
    Limb remainder = 1;
    for (std::uint32_t i = k + degree; i-- > 0; remainder = times_x(remainder)) {
      result[i] = is_extended ? remainder << 1 | 1 : remainder;
    }
    return result;
  }

  /// The least e up to n with x^e = 1, or 0.
  std::uint32_t period() const {
    Limb remainder = 1;
    for (std::uint32_t e = 1; e <= n(); ++e) {
      if ((remainder = times_x(remainder)) == 1) return e;
    }
    return 0;
  }

  bool is_cyclic() const {
    const std::uint32_t e = period();
    return e != 0 && (k + degree) % e == 0;
  }

  /// A quick lower bound: two errors cancel only a period apart.
  std::uint32_t plain_distance() const {
    if (const std::uint32_t e = period(); e != 0 && e < n()) return 2;
    return has_even_weight() ? 4 : 3;
  }
};

inline Polynomial to_coefficients(WidePolynomial bits) {
  Polynomial coefficients;
  for (; bits != 0; bits >>= 1) coefficients.push_back(static_cast<Element>(bits & 1));
  return coefficients;
}

}  // namespace fecsim
