#pragma once

#include <cstdint>
#include <memory>

#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

/// `automatic` lets a codec take its fastest way, which is Berlekamp-Massey if it has no other.
enum class Solver : std::uint8_t { automatic, berlekamp, euclid, pgz };

/// Finds the error locator from the syndromes, for BCH and Reed-Solomon codes alike.
class KeyEquationSolver {
 public:
  virtual ~KeyEquationSolver() = default;

  /// The shortest recurrence 1 + c1 x + ... + cL x^L that generates all the syndromes, if L is at
  /// most `radius`, and otherwise nothing. The radius is at most half their number. The result has
  /// L + 1 coefficients even if the last is zero, and is valid until the next call.
  virtual PolynomialView solve(PolynomialView syndromes, std::uint32_t radius) = 0;
};

/// `binary` promises syndromes S1, S2, ... with S(2j) = S(j)^2, which halves the work.
std::unique_ptr<KeyEquationSolver> make_solver(Solver solver, const Field& field, bool binary);

}  // namespace fecsim
