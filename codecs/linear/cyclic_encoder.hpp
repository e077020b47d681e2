#pragma once

#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"
#include "fecsim/core/words.hpp"

namespace fecsim {

/// The systematic encoder of a cyclic or shortened cyclic code: the message, then the remainder of
/// message * x^r modulo the generator. The division takes a limb of message at a step, with one
/// table for each of its bytes.
class CyclicEncoder {
 public:
  /// The generator is monic, of degree r >= 1, over `symbols`; Field(1) for a binary code.
  CyclicEncoder(const Field& symbols, PolynomialView generator);

  /// Fills the first k + r symbols of zeroed words.
  void encode(const Words& messages, Words& words) const;

 private:
  template <typename Remainder>
  void encode_with(Remainder remainder, const Words& messages, Words& words) const;

  unsigned step_bits_;  // as many whole symbols as fit a limb
  std::size_t check_bits_;
  std::size_t check_limbs_;
  std::vector<Limb> remainders_;  // by byte of the step, then by its value
};

/// The same over any field, a symbol at a step. The checks are minus the remainder.
void encode_by_division(const Field& field, PolynomialView generator, const Words& messages,
                        Words& words);

}  // namespace fecsim
