#include "fecsim/codecs/compositions/regrouping.hpp"

#include <algorithm>

namespace fecsim {

void regroup(SparseWord word, unsigned from_bits, unsigned to_bits, SparseSum& sum) {
  if (from_bits == to_bits) return sum.add(word);
  for (const SparseSymbol symbol : word) {
    const std::uint32_t end = (symbol.position + 1) * from_bits;
    for (std::uint32_t bit = end - from_bits; bit < end;) {
      const unsigned room = to_bits - bit % to_bits;
      const unsigned count = std::min(room, end - bit);
      const unsigned piece = symbol.value >> (end - bit - count) & ((1U << count) - 1);
      if (piece != 0 || symbol.erased != 0)
        sum.add({bit / to_bits, static_cast<Symbol>(piece << (room - count)), symbol.erased});
      bit += count;
    }
  }
}

Words regrouped(const Words& words, std::uint32_t size, unsigned symbol_bits) {
  Words result(words.size(), size, symbol_bits);
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::copy(words[i].limbs().begin(), words[i].limbs().end(), result[i].limbs().begin());
  }
  return result;
}

}  // namespace fecsim
