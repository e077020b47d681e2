#include "fecsim/core/codec.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/core/error.hpp"
#include "fecsim/core/words/dense_round_trip.hpp"

namespace fecsim {
namespace {

class SpellingDecoder final : public SparseDecoder {
 public:
  explicit SpellingDecoder(const Codec& codec) : round_trip_(codec) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    round_trip_.decode_received(received, {}, result);
  }

 private:
  DenseRoundTrip round_trip_;
};

bool are_distinct_and_below(std::vector<std::uint32_t> positions, std::uint32_t n) {
  std::sort(positions.begin(), positions.end());
  return positions.back() < n &&
         std::adjacent_find(positions.begin(), positions.end()) == positions.end();
}

}  // namespace

std::span<const FailedPart> Verdicts::failed_parts_of(std::size_t word) const {
  const auto [first, last] = std::equal_range(
      failed_parts.begin(), failed_parts.end(), FailedPart{static_cast<std::uint32_t>(word)},
      [](FailedPart a, FailedPart b) { return a.word < b.word; });
  return {first, last};
}

void Transmission::invert(Words& words) const {
  for (std::size_t i = 0; !inverted_bits.empty() && i < words.size(); ++i) {
    add_bit_range(inverted_bits[0], 0, words[i], 0, inverted_bits[0].num_bits());
  }
}

Codec::Codec(CodeInfo info) : info_(std::move(info)) {
  info_.detects = std::max(info_.detects, info_.corrects);
  // One symbol is either wrong or erased.
  info_.erasures.mixed =
      std::min({std::max(info_.erasures.mixed, 1U), info_.corrects, info_.fills});
  info_.erasures.never_guesses &= info_.takes_erasures;
  info_.erasures.trades_for_errors &= info_.takes_erasures;
  info_.symbol_bits = info_.alphabet.stored_bits(info_.symbol_bits);
  if (info_.symbol_bits < 1 || info_.symbol_bits > max_symbol_bits) {
    throw InputError(fmt::format("symbols must have 1 to {} bits", max_symbol_bits));
  }
  if (info_.k < 1 || info_.k > info_.n) {
    throw InputError(fmt::format("k = {} must be from 1 to n = {}", info_.k, info_.n));
  }
  if (std::uint64_t{info_.n} * info_.symbol_bits > max_frame_bits) {
    throw InputError(fmt::format("a frame may have at most {} bits", max_frame_bits));
  }
  const auto& positions = info_.message_positions;
  if (!positions.empty() &&
      (positions.size() != info_.k || !are_distinct_and_below(positions, info_.n))) {
    throw InputError("the codec must name k distinct message positions below n");
  }
  if (std::max({info_.corrects, info_.detects, info_.fills}) > info_.n) {
    throw InputError("a code cannot correct, detect or fill more than n symbols");
  }
  const auto& grid = info_.llr_grid;
  if (grid && !(info_.symbol_bits == 1 && grid->step > 0 && grid->limit >= 1 &&
                grid->limit <= LlrGrid::max_limit)) {
    throw InputError("an llr_grid needs a binary code, a step above 0 and a limit from 1 to 63");
  }
  const Words& inverted = info_.transmission.inverted_bits;
  if (!inverted.empty() && (inverted.size() > 1 || inverted[0].num_bits() != info_.frame_bits())) {
    throw InputError("inverted_bits must be one word as long as the frame");
  }
  if (!info_.alphabet.is_bits() && (info_.takes_llrs || !inverted.empty()))
    throw InputError("LLRs and inverted bits need an alphabet whose size is a power of two");
  if (info_.parts != 0 && info_.k % info_.parts != 0) {
    throw InputError("the parts of a composition must share the message equally");
  }
}

std::unique_ptr<SparseDecoder> Codec::make_sparse_decoder() const {
  return std::make_unique<SpellingDecoder>(*this);
}

}  // namespace fecsim
