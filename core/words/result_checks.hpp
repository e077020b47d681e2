#pragma once

#include <stdexcept>

#include "fecsim/core/codec.hpp"

// Whether what a codec or channel gave back has the shape that was asked for. Each throws
// std::runtime_error with the fault.
namespace fecsim {

inline void expect(bool holds, const char* fault) {
  if (!holds) throw std::runtime_error(fault);
}

/// Whether all their symbols are of the alphabet.
bool lie_in(const Words& words, Alphabet alphabet);

void expect_shape(const Words& words, std::size_t count, std::uint32_t size, unsigned symbol_bits);
void expect_alphabet(const Words& words, Alphabet alphabet);
void expect_alphabet(SparseWord word, Alphabet alphabet);
void expect_within(const SparseWords& words, std::size_t count, std::uint32_t size,
                   unsigned symbol_bits);
void expect_decoded(const WordBatch& batch, std::size_t count, const CodeInfo& code);
void expect_decoded(const SparseDecoding& result, std::size_t count, const CodeInfo& code);

}  // namespace fecsim
