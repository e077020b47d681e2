#pragma once

#include <cstdint>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/codecs/algebra/key_equation.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// A valid choice of BCH code and decoder.
struct BchDesign {
  Field field;
  std::uint32_t cyclic_length = 0;  // n without the parity bit of an extended code
  std::uint32_t k = 0;
  std::uint32_t t = 0;
  std::uint32_t radius = 0;
  bool extended = false;
  Solver solver = Solver::automatic;

  std::uint32_t n() const { return cyclic_length + (extended ? 1 : 0); }
};

/// Works out what the arguments leave open, and makes them canonical. Throws InputError.
BchDesign design_bch(Arguments& arguments);

}  // namespace fecsim
