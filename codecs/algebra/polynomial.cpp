#include "fecsim/codecs/algebra/polynomial.hpp"
#include "fecsim/core/support/text.hpp"

#include <algorithm>

namespace fecsim {

// Unlike Horner's scheme, no look-up here waits for another.
Element evaluate(const Field& field, PolynomialView polynomial, Element x) {
  if (x == 0) return polynomial.empty() ? 0 : polynomial[0];
  const Log log_x = field.log(x);
  Log power;
  Element value = 0;
  for (const Element coefficient : polynomial) {
    value = field.add(value, field.multiply(coefficient, power));
    power = field.log_of_product(power, log_x);
  }
  return value;
}

void add_multiple(const Field& field, PolynomialView term, Element factor, std::span<Element> sum) {
  if (factor == 1 && field.characteristic() == 2) {
    for (std::size_t i = 0; i < term.size(); ++i) sum[i] ^= term[i];
  } else if (factor != 0) {
    const Log log_factor = field.log(factor);
    for (std::size_t i = 0; i < term.size(); ++i)
      sum[i] = field.add(sum[i], field.multiply(term[i], log_factor));
  }
}

void drop_leading_zeros(Polynomial& polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0) polynomial.pop_back();
}

Polynomial multiply(const Field& field, PolynomialView a, PolynomialView b) {
  if (a.empty() || b.empty()) return {};
  if (a.size() < b.size()) std::swap(a, b);
  Polynomial product(a.size() + b.size() - 1);
  for (std::size_t shift = 0; shift < b.size(); ++shift)
    add_multiple(field, a, b[shift], std::span(product).subspan(shift));
  return product;
}

Polynomial divide(const Field& field, Polynomial& dividend, PolynomialView divisor) {
  drop_leading_zeros(dividend);
  Polynomial quotient(std::max(dividend.size() + 1, divisor.size()) - divisor.size());
  for (std::size_t shift = quotient.size(); shift-- > 0;) {
    quotient[shift] = field.divide(dividend[shift + divisor.size() - 1], divisor.back());
    add_multiple(field, divisor, field.negate(quotient[shift]), std::span(dividend).subspan(shift));
  }
  drop_leading_zeros(dividend);
  return quotient;
}

bool are_coprime(const Field& field, Polynomial a, Polynomial b) {
  drop_leading_zeros(a);
  for (drop_leading_zeros(b); !b.empty(); std::swap(a, b)) divide(field, a, b);
  return a.size() == 1;
}

Polynomial derivative(const Field& field, PolynomialView polynomial) {
  Polynomial slope;
  for (std::size_t i = 1; i < polynomial.size(); ++i)
    slope.push_back(
        field.multiply(polynomial[i], static_cast<Element>(i % field.characteristic())));
  return slope;
}

void multiply_by_linear(const Field& field, Polynomial& polynomial, Element a) {
  const Log log_a = field.log(field.negate(a));
  polynomial.push_back(0);
  for (std::size_t i = polynomial.size() - 1; i > 0; --i) {
    polynomial[i] = field.add(polynomial[i], field.multiply(polynomial[i - 1], log_a));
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

std::vector<std::uint32_t> conjugates(std::uint32_t exponent, std::uint32_t order,
                                      std::uint32_t characteristic) {
  std::vector<std::uint32_t> exponents{exponent % order};
  for (std::uint32_t next = characteristic * exponents[0] % order; next != exponents[0];
       next = characteristic * next % order) {
    exponents.push_back(next);
  }
  return exponents;
}

Polynomial minimal_polynomial(const Field& field, std::span<const std::uint32_t> exponents) {
  Polynomial product{1};
  std::vector<bool> is_root(field.order());
  for (const std::uint32_t exponent : exponents) {
    if (is_root[exponent % field.order()]) continue;
    const std::vector<std::uint32_t> roots =
        conjugates(exponent, field.order(), field.characteristic());
    for (const std::uint32_t root : roots) is_root[root] = true;
    product = multiply(field, product, polynomial_with_roots(field, roots));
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

std::string to_coefficient_list(PolynomialView polynomial) {
  std::vector<std::string> coefficients;
  for (std::size_t i = polynomial.size(); i-- > 0;)
    coefficients.push_back(std::to_string(polynomial[i]));
  return join(coefficients, " ");
}

}  // namespace fecsim
