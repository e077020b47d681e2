#pragma once

#include "fecsim/core/codec.hpp"

// Between the forms that a word takes in a plain decoder.
namespace fecsim {

/// The LLR of a hard decision, for a decoder that minds its size where the channel gives none.
inline constexpr float assumed_llr = 4;

/// The batch's LLRs, or else LLRs of this size for its hard decisions and zero for its erasures.
std::span<const Llr> llrs_of(const WordBatch& batch, float size, std::vector<Llr>& storage);

/// Replaces word `index` of the batch with a codeword, and says whether that is a correction.
void accept_codeword(ConstWord codeword, WordBatch& batch, std::size_t index);

inline void add_words(const SparseWords& terms, Words& sums) {
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (const SparseSymbol symbol : terms[i]) sums[i].add(symbol.position, symbol.value);
  }
}

}  // namespace fecsim
