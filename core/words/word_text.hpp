#pragma once

#include <string>
#include <string_view>

#include "fecsim/core/codec.hpp"

// Words as people write them: bits as 0110, larger symbols as 12 0 255, and ? for an erasure.
namespace fecsim {

/// Fills a zeroed word, and a zeroed bit for each of its symbols. Throws InputError.
void parse_word(std::string_view text, Word word, Word erased, Alphabet alphabet = {});

std::string to_text(ConstWord word, ConstWord erased);

/// Positions from 0, as in "3 17" for bits, "3:255 17:1" for symbols and "3?" for an erasure.
std::string to_text(SparseWord word, unsigned symbol_bits, std::size_t most_shown = 1000);

/// Reads one LLR for each bit of `signs`, and sets that. A zero erases its symbol.
/// Throws InputError.
std::vector<Llr> parse_llrs(std::string_view text, Word signs, Word erased);

}  // namespace fecsim
