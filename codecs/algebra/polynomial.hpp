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

/// Multiplies by 1 + a x.
void multiply_by_linear(const Field& field, Polynomial& polynomial, Element a);

/// The product of x + alpha^e over the exponents.
Polynomial polynomial_with_roots(const Field& field, std::span<const std::uint32_t> exponents);

/// The exponents e, 2e, 4e, ... of the conjugates of alpha^e, in a field whose alpha has this
/// order.
std::vector<std::uint32_t> conjugates(std::uint32_t exponent, std::uint32_t order);

/// The least binary polynomial that has alpha^e as a root for each of the exponents.
Polynomial binary_polynomial_with_roots(const Field& field,
                                        std::span<const std::uint32_t> exponents);

/// A binary polynomial as an integer of any length, such as 0x1D1.
std::string to_hex(PolynomialView binary_polynomial);

}  // namespace fecsim
