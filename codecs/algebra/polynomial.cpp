#include "fecsim/codecs/algebra/polynomial.hpp"

#include <algorithm>

namespace fecsim {
namespace {

Polynomial multiply_binary(const Polynomial& large, const Polynomial& small) {
  Polynomial product(large.size() + small.size() - 1);
  for (std::size_t shift = 0; shift < small.size(); ++shift) {
    if (small[shift] == 0) continue;
    for (std::size_t i = 0; i < large.size(); ++i) product[shift + i] ^= large[i];
  }
  return product;
}

}  // namespace

Element evaluate(const Field& field, PolynomialView polynomial, Element x) {
  const Log log_x = field.log(x);
  Element value = 0;
  for (std::size_t i = polynomial.size(); i-- > 0;) {
    value = field.multiply(value, log_x) ^ polynomial[i];
  }
  return value;
}

void multiply_by_linear(const Field& field, Polynomial& polynomial, Element a) {
  const Log log_a = field.log(a);
  polynomial.push_back(0);
  for (std::size_t i = polynomial.size() - 1; i > 0; --i) {
    polynomial[i] ^= field.multiply(polynomial[i - 1], log_a);
  }
}

Polynomial polynomial_with_roots(const Field& field, std::span<const std::uint32_t> exponents) {
  Polynomial reciprocal{1};
  for (const std::uint32_t exponent : exponents) {
    multiply_by_linear(field, reciprocal, field.power_of_alpha(exponent));
  }
  std::reverse(reciprocal.begin(), reciprocal.end());
  return reciprocal;
}

std::vector<std::uint32_t> conjugates(std::uint32_t exponent, std::uint32_t order) {
  std::vector<std::uint32_t> exponents{exponent % order};
  for (std::uint32_t next = 2 * exponent % order; next != exponents[0]; next = 2 * next % order) {
    exponents.push_back(next);
  }
  return exponents;
}

Polynomial binary_polynomial_with_roots(const Field& field,
                                        std::span<const std::uint32_t> exponents) {
  Polynomial product{1};
  std::vector<bool> is_root(field.order());
  for (const std::uint32_t exponent : exponents) {
    if (is_root[exponent % field.order()]) continue;
    const std::vector<std::uint32_t> roots = conjugates(exponent, field.order());
    for (const std::uint32_t root : roots) is_root[root] = true;
    product = multiply_binary(product, polynomial_with_roots(field, roots));
  }
  return product;
}

std::string to_hex(PolynomialView binary_polynomial) {
  std::string text = "0x";
  unsigned digit = 0;
  for (std::size_t i = binary_polynomial.size(); i-- > 0;) {
    digit = digit << 1 | binary_polynomial[i];
    if (i % 4 != 0) continue;
    text += "0123456789ABCDEF"[digit];
    digit = 0;
  }
  return text;
}

}  // namespace fecsim
