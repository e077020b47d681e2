#pragma once

#include <cstdint>

#include "fecsim/codecs/algebra/locators/key_equation.hpp"

namespace fecsim {

/// A Reed-Solomon code whose generator has the roots beta^(first_root + j) for j below n - k, where
/// beta = alpha^root_step. Position p has the location X = beta^(n - 1 - p).
struct RsDesign {
  Field field;
  std::uint32_t n = 0;
  std::uint32_t k = 0;
  std::uint32_t first_root = 1;
  std::uint32_t root_step = 1;
  std::uint32_t radius = 0;
  Solver solver = Solver::automatic;

  std::uint32_t num_checks() const { return n - k; }
  /// X^power.
  Element location(std::uint32_t position, std::int64_t power = 1) const {
    return field.power_of_alpha(std::int64_t{root_step} * (n - 1 - position) * power);
  }
};

}  // namespace fecsim
