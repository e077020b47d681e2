#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

/// Solves equations of up to the fourth degree in GF(2^m) by formula. Each comes down to
/// y^2 + y = c and z^3 + z = c, whose roots are in tables.
class FewRoots {
 public:
  static constexpr std::size_t max_degree = 4;
  using Roots = std::array<Element, max_degree>;

  explicit FewRoots(const Field& field);

  /// Factors a locator of degree 1 to 4 as c (1 + X1 x) (1 + X2 x) ..., and gives the X. It is
  /// false if there are none, and also for about two locators in 2^m where a formula would divide
  /// by zero.
  bool solve(PolynomialView locator, Roots& roots) const;

 private:
  // For X^2 + a X + b, and so on.
  bool solve_quadratic(Element a, Element b, Element* roots) const;
  bool solve_cubic(Element a, Element b, Element c, Element* roots) const;
  bool solve_quartic(Element a, Element b, Element c, Element d, Element* roots) const;

  const Field& field_;
  // By c, which is not zero; zero where a root is missing.
  std::vector<Element> of_quadratic_;
  std::vector<std::array<Element, 2>> of_cubic_;
};

}  // namespace fecsim
