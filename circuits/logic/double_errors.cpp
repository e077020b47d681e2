#include <fmt/format.h>

#include <bit>

#include "fecsim/circuits/logic/diagnosis.hpp"
#include "fecsim/circuits/logic/field_logic.hpp"

namespace fecsim::hdl {
namespace {

PairSearch add_power_sums(Module& circuit, const Expression& word, const Field& field, int exponent,
                          Form form) {
  const auto power_sum = [&](const char* name, std::int64_t power) {
    const auto column = [&](std::uint32_t i) { return field.power_of_alpha(power * i); };
    return circuit.wire_of_parts(name, FieldLogic(circuit, field).weighted_sum(word, column));
  };
  circuit.explain(
      fmt::format("Bit i has the location X = a^i in GF(2^{}), with the field polynomial 0x{:X}.\n"
                  "S1 and S{} are the sums of X and X^{} over the ones.",
                  field.degree(), field.polynomial(), exponent, exponent));
  return {field,
          form,
          word.width,
          exponent,
          power_sum("s1", 1),
          power_sum(exponent == 3 ? "s3" : "s_minus1", exponent)};
}

/// The bits of S1 and S-1 already count the columns of odd weight, so half of the word is enough.
Expression parity_from_sums(const Expression& received, const PairSearch& search) {
  std::vector<bool> mask(received.width);
  for (std::int64_t i = 0; i < received.width; ++i) {
    const unsigned both = search.field.power_of_alpha(i) ^ search.field.power_of_alpha(-i);
    mask[i] = std::popcount(both) % 2 == 0;
  }
  return parity(received, mask) ^ parity(concatenate({search.s1, search.se}));
}

}  // namespace

Diagnosis diagnose_bch(Module& circuit, const Expression& received, const Field& field,
                       bool extended, Form form) {
  Expression word = received;
  Expression is_odd = constant_bit(false);
  if (extended) {
    circuit.explain("The last bit makes the word even.");
    word = circuit.wire("cyclic_part", received.slice(1, received.width - 1));
    is_odd = circuit.wire("is_odd", parity(received));
  }
  const PairSearch search = add_power_sums(circuit, word, field, 3, form);
  const FoundPair found = search_pair(circuit, search);

  // Two hits in an odd word would mean a third error, in the parity bit.
  const Expression applies =
      extended ? circuit.wire("applies", found.is_sound & (found.is_single | ~is_odd))
               : found.is_sound;
  const Expression located = circuit.wire("located", applies & nonzero(found.hit));
  const Expression is_damaged = circuit.wire("is_damaged", nonzero(search.s1 | search.se));
  return {found.hit, applies, located | (is_odd & ~is_damaged), is_damaged & ~located};
}

Diagnosis diagnose_modified_bch(Module& circuit, const Expression& received, const Field& field,
                                Form form) {
  PairSearch search = add_power_sums(circuit, received, field, -1, form);
  circuit.explain("The parity P.");
  search.is_odd = circuit.wire(
      "is_odd", form == Form::table ? parity_from_sums(received, search) : parity(received));
  const FoundPair found = search_pair(circuit, search);

  const Expression located = circuit.wire("located", found.is_sound & nonzero(found.hit));
  const Expression is_damaged =
      circuit.wire("is_damaged", nonzero(search.s1 | search.se) | search.is_odd);
  return {found.hit, found.is_sound, located, is_damaged & ~located};
}

}  // namespace fecsim::hdl
