#include "fecsim/codecs/cyclic/polynomial_code.hpp"

#include <fmt/format.h>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"

namespace fecsim {
namespace {

using Way = CyclicDecoding::Way;

/// Trapping needs k places in a row without an error, and w errors leave (n - w) / w or more.
std::uint32_t errors_always_trapped(const PolynomialDesign& design) {
  return design.is_cyclic() ? (design.n() - 1) / design.k : 1;
}

CodeInfo describe_polynomial_code(const PolynomialDesign& design, std::uint32_t distance,
                                  CyclicDecoding decoding) {
  const std::uint32_t corrects = decoding.way == Way::burst_trapping ? 1
                                 : decoding.way == Way::trapping
                                     ? std::min(decoding.reach, errors_always_trapped(design))
                                     : decoding.reach;
  CodeInfo code = bounded_distance_code(design.n(), design.k, distance, corrects);
  code.bounded_distance = corrects == decoding.reach;
  code.detects = distance > decoding.reach ? distance - 1 - decoding.reach : 0;
  return code;
}

}  // namespace

PolynomialCode::PolynomialCode(PolynomialDesign design, std::uint32_t distance,
                               CyclicDecoding decoding, std::optional<std::uint32_t> exact_distance)
    : BinaryLinearCodec(describe_polynomial_code(design, distance, decoding)),
      design_(design),
      decoding_(decoding),
      exact_distance_(exact_distance) {}

void PolynomialCode::encode(const Words& messages, Words& words) const {
  encoder_->encode(messages, words);
  if (design_.is_extended) add_parity_bits(words);
}

std::vector<Fact> PolynomialCode::facts() const {
  std::vector<Fact> known{{"generator_polynomial", fmt::format("0x{:X}", design_.generator)},
                          {"form", design_.is_extended   ? "extended cyclic"
                                   : design_.is_cyclic() ? "cyclic"
                                                         : "shortened cyclic"}};
  if (exact_distance_) known.push_back({"minimum_distance", std::int64_t{*exact_distance_}});
  return known;
}

std::optional<SparseWords> PolynomialCode::check_matrix() const {
  if (info().n > SyndromeTable::max_length) return std::nullopt;
  SparseWords columns;
  for (const Limb column : design_.columns()) {
    add_ones(columns, 0, column, info().n - info().k);
    columns.end_word();
  }
  return transpose(columns, info().n - info().k);
}

std::unique_ptr<SparseDecoder> PolynomialCode::make_error_decoder() const {
  if (decoding_.way == Way::table) return table_->make_decoder();
  if (decoding_.way == Way::meggitt)
    return make_meggitt_decoder(design_, table_->columns(), *top_syndromes_, decoding_.reach);
  return make_trapping_decoder(design_, table_->columns(), decoding_.reach,
                               decoding_.way == Way::burst_trapping);
}

std::uint32_t distance_of(const PolynomialDesign& design) {
  return minimum_distance(PolynomialCode(design, 1)).value_or(design.plain_distance());
}

}  // namespace fecsim
