#include "fecsim/codecs/cyclic/shift_decoders.hpp"

#include <algorithm>
#include <bit>

#include "fecsim/codecs/linear/column_sums.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/checkpoint.hpp"

namespace fecsim {
namespace {

/// `locate` lists the errors behind a syndrome that is not zero, and says whether it found them.
template <typename Locate>
class ShiftingDecoder final : public SparseDecoder {
 public:
  ShiftingDecoder(std::span<const Limb> columns, Locate locate)
      : columns_(columns), locate_(std::move(locate)) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    syndromes_.compute(received, columns_);
    for (std::size_t word = 0; word < received.size(); ++word) {
      checkpoint(columns_.size());
      errors_.clear();
      const bool is_valid = syndromes_[word] == 0 || locate_(syndromes_[word], errors_);
      if (is_valid) result.corrections.add(errors_);
      result.corrections.end_word();
      result.verdicts.statuses[word] = status_of(is_valid, errors_.size());
    }
  }

 private:
  std::span<const Limb> columns_;
  Locate locate_;
  ColumnSums<Limb> syndromes_;
  std::vector<SparseSymbol> errors_;
};

void add_later_errors(std::span<const Limb> columns, Limb syndrome, std::uint32_t most,
                      std::vector<Limb>& syndromes) {
  syndromes.push_back(syndrome);
  for (std::size_t i = 0; most > 0 && i < columns.size(); ++i)
    add_later_errors(columns.subspan(i + 1), syndrome ^ columns[i], most - 1, syndromes);
}

}  // namespace

std::vector<Limb> syndromes_with_top_error(std::span<const Limb> columns, std::uint32_t radius) {
  std::vector<Limb> syndromes;
  if (radius > 0) add_later_errors(columns.subspan(1), columns[0], radius - 1, syndromes);
  std::ranges::sort(syndromes);
  return syndromes;
}

std::unique_ptr<SparseDecoder> make_meggitt_decoder(const PolynomialDesign& design,
                                                    std::span<const Limb> columns,
                                                    std::span<const Limb> top_syndromes,
                                                    std::uint32_t radius) {
  const auto locate = [=, &design](Limb syndrome, std::vector<SparseSymbol>& errors) {
    for (std::uint32_t position = 0; syndrome != 0 && position < columns.size(); ++position) {
      if (std::ranges::binary_search(top_syndromes, syndrome)) {
        errors.push_back({position});
        syndrome ^= columns[0];
      }
      syndrome = design.times_x(syndrome);
    }
    return syndrome == 0 && errors.size() <= radius;
  };
  return std::make_unique<ShiftingDecoder<decltype(locate)>>(columns, locate);
}

// Dividing by x goes through the same syndromes as multiplying does in a cyclic code, and serves a
// shortened one too.
std::unique_ptr<SparseDecoder> make_trapping_decoder(const PolynomialDesign& design,
                                                     std::span<const Limb> columns,
                                                     std::uint32_t reach, bool is_burst) {
  const auto locate = [=, &design, n = design.n(), may_wrap = !is_burst && design.is_cyclic()](
                          Limb syndrome, std::vector<SparseSymbol>& errors) {
    for (std::uint32_t shift = 0; shift < n; ++shift, syndrome = design.over_x(syndrome)) {
      const std::uint32_t length = std::bit_width(syndrome);
      if ((is_burst ? length : static_cast<std::uint32_t>(std::popcount(syndrome))) > reach ||
          (!may_wrap && shift + length > n))
        continue;
      for (; syndrome != 0; syndrome &= syndrome - 1)
        errors.push_back({n - 1 - (shift + std::countr_zero(syndrome)) % n});
      return true;
    }
    return false;
  };
  return std::make_unique<ShiftingDecoder<decltype(locate)>>(columns, locate);
}

}  // namespace fecsim
