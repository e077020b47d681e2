#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "fecsim/circuits/logic/diagnosis.hpp"
#include "fecsim/circuits/logic/field_logic.hpp"

namespace fecsim::hdl {

Diagnosis diagnose_single_bit(Module& circuit, const Expression& received, const Words& checks) {
  const std::uint32_t n = received.width;
  Expressions rows;
  std::vector<std::uint64_t> columns(n);
  for (std::size_t row = 0; row < checks.size(); ++row) {
    std::vector<bool> mask(n);
    for (std::uint32_t i = 0; i < n; ++i) {
      mask[i] = checks[checks.size() - 1 - row][n - 1 - i] != 0;
      columns[i] |= std::uint64_t{mask[i]} << row;
    }
    rows.push_back(parity(received, mask));
  }
  circuit.explain("Each mask is a row of H.");
  const Expression syndrome = circuit.wire_of_parts("syndrome", std::move(rows));

  circuit.explain("A bit is wrong if the syndrome is its column of H.");
  Expressions hits;
  for (const std::uint64_t column : columns) hits.push_back(equal(syndrome, column));
  const Expression hit = circuit.wire_of_parts("hit", std::move(hits));

  // A code that is not shortened uses all syndromes, or all odd ones, so the flags need no hits.
  const std::uint64_t num_syndromes = std::uint64_t{1} << checks.size();
  const bool are_odd =
      std::ranges::all_of(columns, [](std::uint64_t column) { return std::popcount(column) % 2; });
  const Expression located =
      circuit.wire("located", n + 1 == num_syndromes              ? nonzero(syndrome)
                              : are_odd && 2 * n == num_syndromes ? parity(syndrome)
                                                                  : nonzero(hit));
  return {hit, constant_bit(true), located, nonzero(syndrome) & ~located};
}

Diagnosis diagnose_single_symbol(Module& circuit, const Expression& received,
                                 const RsDesign& design) {
  const Field& field = design.field;
  const FieldLogic logic(circuit, field);
  const unsigned m = field.degree();
  const auto times = [&](const Expression& a, Element factor) {
    return logic.shared_linear(a, [&](Element x) { return field.multiply(x, factor); });
  };

  circuit.explain(
      fmt::format("Symbol i, counted from the bottom, has the location X = a^({} i) in GF(2^{}).\n"
                  "Sj is the sum of the symbols, each times X^({} + j).",
                  design.root_step, m, design.first_root));
  Expressions sums;
  for (std::uint32_t j = 0; j < design.num_checks(); ++j) {
    const auto column = [&](std::uint32_t bit) {
      return field.multiply(design.location(design.n - 1 - bit / m, design.first_root + j),
                            Log{bit % m});
    };
    sums.push_back(
        circuit.wire_of_parts(fmt::format("s{}", j), logic.weighted_sum(received, column)));
  }

  circuit.explain(
      "A symbol is wrong if each sum is X times the one before.\n"
      "A wire NAME_xor_MASK is the XOR of those bits of NAME.");
  const Expression is_damaged = circuit.wire("is_damaged", nonzero(concatenate(sums)));
  Expressions hits;
  for (std::uint32_t position = design.n; position-- > 0;) {
    Expressions steps;
    for (std::size_t j = 1; j < sums.size(); ++j)
      steps.push_back(equal(times(sums[j - 1], design.location(position)), sums[j]));
    hits.push_back(all_of(std::move(steps)));
  }
  const Expression hit = circuit.wire_of_parts("hit", std::move(hits));
  const Expression located = circuit.wire("located", nonzero(hit));

  circuit.explain(fmt::format("The error in a message symbol is S0 / X^{}.", design.first_root));
  Expressions errors;
  for (std::uint32_t position = design.k; position-- > 0;) {
    const Element factor = design.location(position, -std::int64_t{design.first_root});
    errors.push_back(
        gated(factor == 1 ? sums[0] : times(sums[0], factor), hit[design.n - 1 - position]));
  }
  return {circuit.wire_of_parts("flips", std::move(errors)), constant_bit(true),
          is_damaged & located, ~located};
}

}  // namespace fecsim::hdl
