#pragma once

#include <span>

#include "fecsim/core/alphabet.hpp"
#include "fecsim/core/random.hpp"
#include "fecsim/core/sparse_words.hpp"

// Words over an alphabet. A channel's errors add in the alphabet, while decoders and the judge deal
// in flips, which are XORed. Where symbols are plain bits, or the word is zero, the two are the
// same.
namespace fecsim {

/// Uniform over the alphabet.
Words random_words(Random& random, std::size_t count, std::uint32_t size, unsigned symbol_bits = 1,
                   Alphabet alphabet = {});
/// The same for words that are there, and zero.
void fill_with_random(Random& random, Alphabet alphabet, Words& words);

Words sum_of_words(Words a, const Words& b, Alphabet alphabet);

/// Each restates the changes to `word` in place.
void errors_to_flips(Alphabet alphabet, ConstWord word, std::span<SparseSymbol> changes);
void flips_to_errors(Alphabet alphabet, ConstWord word, std::span<SparseSymbol> changes);

}  // namespace fecsim
