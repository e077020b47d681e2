#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// Coefficient i belongs to x^i.
using Polynomial = std::vector<Element>;
using PolynomialView = std::span<const Element>;

Element evaluate(const Field& field, PolynomialView polynomial, Element x);

/// Adds factor * term to the start of `sum`.
void add_multiple(const Field& field, PolynomialView term, Element factor, std::span<Element> sum);

/// Zero then has no coefficient.
void drop_leading_zeros(Polynomial& polynomial);

Polynomial multiply(const Field& field, PolynomialView a, PolynomialView b);
/// Multiplies by 1 - a x.
void multiply_by_linear(const Field& field, Polynomial& polynomial, Element a);
/// Gives the quotient, and leaves the remainder without leading zeros. The divisor has none.
Polynomial divide(const Field& field, Polynomial& dividend, PolynomialView divisor);
bool are_coprime(const Field& field, Polynomial a, Polynomial b);
Polynomial derivative(const Field& field, PolynomialView polynomial);

/// The product of x - alpha^e over the exponents.
Polynomial polynomial_with_roots(const Field& field, std::span<const std::uint32_t> exponents);

/// The exponents e, pe, p^2 e, ... of the conjugates of alpha^e, in a field of characteristic p
/// whose alpha has this order.
std::vector<std::uint32_t> conjugates(std::uint32_t exponent, std::uint32_t order,
                                      std::uint32_t characteristic = 2);

/// The least polynomial over the prime field that has alpha^e as a root for each of the exponents.
Polynomial minimal_polynomial(const Field& field, std::span<const std::uint32_t> exponents);

/// A binary polynomial as an integer of any length, such as 0x1D1.
std::string to_hex(PolynomialView binary_polynomial);
/// The coefficients, the highest first, as in "1 0 2".
std::string to_coefficient_list(PolynomialView polynomial);

}  // namespace fecsim
