#pragma once

#include "fecsim/core/codec.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"

namespace fecsim {

inline Words random_messages(Random& random, std::size_t count, const CodeInfo& code) {
  return random_words(random, count, code.k, code.symbol_bits, code.alphabet);
}

inline Words codewords_of(const Codec& codec, const Words& messages) {
  Words words(messages.size(), codec.info().n, codec.info().symbol_bits);
  codec.encode(messages, words);
  return words;
}

}  // namespace fecsim
