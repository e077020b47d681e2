#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Polynomials as people write them.
namespace fecsim {

struct PolynomialTerm {
  std::uint64_t coefficient = 1;
  std::uint64_t power = 0;
  bool is_negative = false;
};

/// Distinct powers of one letter with whole coefficients, such as "x^5 + 2x^3 - x + 2".
std::optional<std::vector<PolynomialTerm>> parse_terms(std::string_view text);

/// Over GF(2). Bit i is the coefficient of x^i.
using WidePolynomial = __uint128_t;

/// A decimal number, or one that starts with 0x, 0o or 0b.
std::optional<WidePolynomial> parse_polynomial_number(std::string_view text);
/// A sum of distinct powers of one letter, such as "x^16 + x^12 + x^5 + 1" or "1+D+D2".
std::optional<WidePolynomial> parse_polynomial_terms(std::string_view text);
/// Either of them.
std::optional<WidePolynomial> parse_polynomial(std::string_view text);

/// Zero has none, and a constant has one.
unsigned count_coefficients(WidePolynomial polynomial);
/// The low `width` bits in the opposite order.
WidePolynomial reflect(WidePolynomial bits, unsigned width);

}  // namespace fecsim
