#pragma once

#include "fecsim/core/codec.hpp"

// Between plain and sparse words, for a plain decoder that works through a sparse one.
namespace fecsim {

/// Appends word `index` of the batch minus `base`, with its erasures marked.
inline void add_received(const WordBatch& batch, std::size_t index, ConstWord base,
                         SparseWords& sparse) {
  const ConstWord word = batch.words[index];
  if (batch.erased.empty()) add_difference(word, base, sparse);
  for (std::uint32_t position = 0; !batch.erased.empty() && position < word.size(); ++position) {
    const SparseSymbol symbol{position, static_cast<Symbol>(word[position] ^ base[position]),
                              batch.erased[index][position]};
    if (symbol.value != 0 || symbol.erased != 0) sparse.add(symbol);
  }
  sparse.end_word();
}

inline void add_words(const SparseWords& terms, Words& sums) {
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (const SparseSymbol symbol : terms[i]) sums[i].add(symbol.position, symbol.value);
  }
}

}  // namespace fecsim
