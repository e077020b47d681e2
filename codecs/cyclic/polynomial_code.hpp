#pragma once

#include <optional>

#include "fecsim/codecs/cyclic/shift_decoders.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/linear/syndrome_table.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {

struct CyclicDecoding {
  enum class Way : std::uint8_t { table, meggitt, trapping, burst_trapping };

  Way way = Way::table;
  /// The most errors that it corrects, or the longest burst.
  std::uint32_t reach = 0;
};

/// The multiples of a binary polynomial.
class PolynomialCode final : public BinaryLinearCodec {
 public:
  PolynomialCode(PolynomialDesign design, std::uint32_t distance, CyclicDecoding decoding = {},
                 std::optional<std::uint32_t> exact_distance = {});

  void encode(const Words& messages, Words& words) const override;
  std::vector<Fact> facts() const override;
  std::optional<SparseWords> check_matrix() const override;

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override;

  PolynomialDesign design_;
  CyclicDecoding decoding_;
  std::optional<std::uint32_t> exact_distance_;
  Lazy<CyclicEncoder> encoder_{
      [this] { return CyclicEncoder(Field(1), to_coefficients(design_.generator)); }};
  /// Without a radius, it holds only the columns of H.
  Lazy<SyndromeTable> table_{[this] {
    return SyndromeTable(design_.columns(), info().n - info().k,
                         decoding_.way == CyclicDecoding::Way::table ? decoding_.reach : 0);
  }};
  Lazy<std::vector<Limb>> top_syndromes_{
      [this] { return syndromes_with_top_error(table_->columns(), decoding_.reach); }};
};

/// The exact distance where the weights can be counted, and otherwise a lower bound.
std::uint32_t distance_of(const PolynomialDesign& design);

}  // namespace fecsim
