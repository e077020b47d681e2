#pragma once

#include <bit>

#include "fecsim/core/sparse_words.hpp"

// From plain words to sparse ones, and between sparse ones.
namespace fecsim {

/// Appends the word without its erasures, and so with the guesses at them.
inline void add_values(SparseWord word, SparseWords& words) {
  for (const SparseSymbol symbol : word) {
    if (symbol.value != 0) words.add({symbol.position, symbol.value});
  }
  words.end_word();
}

/// Turns erased symbols into the plain guesses that they hold.
inline void forget_erasures(const SparseWords& words, SparseWords& guesses) {
  guesses.clear();
  for (std::size_t word = 0; word < words.size(); ++word) add_values(words[word], guesses);
}

/// Calls visit(bit) for each one of a binary word, in ascending order.
template <typename Visit>
void for_each_one(ConstWord word, const Visit& visit) {
  for (std::size_t limb = 0; limb < word.limbs().size(); ++limb) {
    for (Limb rest = word.limbs()[limb]; rest != 0;) {
      const unsigned offset = std::countl_zero(rest);
      rest ^= Limb{1} << (limb_bits - 1 - offset);
      visit(static_cast<std::uint32_t>(limb * limb_bits + offset));
    }
  }
}

/// Adds the symbols of a + b to the open word of `sum`, in ascending order.
inline void add_difference(ConstWord a, ConstWord b, SparseWords& sum) {
  const unsigned symbol_bits = a.symbol_bits();
  const std::size_t num_limbs = a.limbs().size();
  std::size_t next_bit = 0;  // the end of the last symbol that was added
  for (std::size_t limb = 0; limb < num_limbs; ++limb) {
    const std::size_t start = limb * limb_bits;
    Limb rest = a.limbs()[limb] ^ b.limbs()[limb];
    if (next_bit > start) rest &= ~Limb{0} >> (next_bit - start);
    while (rest != 0) {
      const auto bit = static_cast<std::uint32_t>(start + std::countl_zero(rest));
      const std::uint32_t position = symbol_bits == 1 ? bit : bit / symbol_bits;
      sum.add({position, static_cast<Symbol>(symbol_bits == 1 ? 1 : a[position] ^ b[position])});
      next_bit = std::size_t{position + 1} * symbol_bits;
      rest = next_bit - start < limb_bits ? rest & ~Limb{0} >> (next_bit - start) : 0;
    }
  }
}

/// Appends the word `received` + `base`, with the erasures of word `index` of `erased`, if any.
inline void add_received(ConstWord received, const Words& erased, std::size_t index, ConstWord base,
                         SparseWords& sparse) {
  if (erased.empty()) {
    add_difference(received, base, sparse);
  } else if (received.symbol_bits() == 1) {
    for (std::size_t limb = 0; limb < base.limbs().size(); ++limb) {
      const Limb ones = received.limbs()[limb] ^ base.limbs()[limb];
      const Limb lost = erased[index].limbs()[limb];
      const Limb either = ones | lost;
      for_each_one({&either, limb_bits, 1}, [&](std::uint32_t bit) {
        sparse.add({static_cast<std::uint32_t>(limb * limb_bits + bit),
                    static_cast<Symbol>(ones << bit >> 63),
                    static_cast<std::uint16_t>(lost << bit >> 63)});
      });
    }
  } else {
    for (std::uint32_t i = 0; i < received.size(); ++i) {
      const SparseSymbol symbol{i, static_cast<Symbol>(received[i] ^ base[i]), erased[index][i]};
      if (symbol.value != 0 || symbol.erased != 0) sparse.add(symbol);
    }
  }
  sparse.end_word();
}

}  // namespace fecsim
