#pragma once

#include <cstdint>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/codecs/algebra/locators/key_equation.hpp"
#include "fecsim/codecs/bch/sizes.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// A valid choice of binary narrow-sense BCH code and decoder.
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

/// The same for any prime q and any roots.
struct GeneralBchDesign {
  Field field;  // of the roots
  std::uint32_t n = 0;
  BchRoots roots{};
  BchSize size{};
  std::uint32_t radius = 0;
  Solver solver = Solver::automatic;
};

bool is_binary_narrow_sense(const Arguments& arguments);

/// Each works out what the arguments leave open, and makes them canonical. Throws InputError.
BchDesign design_bch(Arguments& arguments);
GeneralBchDesign design_general_bch(Arguments& arguments);

}  // namespace fecsim
