#include "fecsim/core/words/word_arithmetic.hpp"

#include <algorithm>
#include <functional>

namespace fecsim {

Words random_words(Random& random, std::size_t count, std::uint32_t size, unsigned symbol_bits,
                   Alphabet alphabet) {
  Words words(count, size, symbol_bits);
  fill_with_random(random, alphabet, words);
  return words;
}

void fill_with_random(Random& random, Alphabet alphabet, Words& words) {
  if (alphabet.is_bits()) {
    random.fill(words.limbs());
    return words.clear_padding();
  }
  for (std::size_t i = 0; i < words.size(); ++i) {
    const Word word = words[i];
    const std::uint32_t values = alphabet.size(word.symbol_bits());
    for (std::uint32_t j = 0; j < word.size(); ++j) word.set(j, random.below(values));
  }
}

Words sum_of_words(Words a, const Words& b, Alphabet alphabet) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Word sum = a[i];
    if (alphabet.is_bits()) {
      std::ranges::transform(sum.limbs(), b[i].limbs(), sum.limbs().begin(), std::bit_xor());
    } else {
      for (std::uint32_t j = 0; j < sum.size(); ++j) sum.set(j, alphabet.add(sum[j], b[i][j]));
    }
  }
  return a;
}

void errors_to_flips(Alphabet alphabet, ConstWord word, std::span<SparseSymbol> changes) {
  if (alphabet.is_bits()) return;
  for (SparseSymbol& change : changes)
    change.value = word[change.position] ^ alphabet.add(word[change.position], change.value);
}

void flips_to_errors(Alphabet alphabet, ConstWord word, std::span<SparseSymbol> changes) {
  if (alphabet.is_bits()) return;
  for (SparseSymbol& change : changes)
    change.value = alphabet.subtract(word[change.position] ^ change.value, word[change.position]);
}

}  // namespace fecsim
