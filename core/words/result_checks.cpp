#include "fecsim/core/words/result_checks.hpp"

#include <algorithm>

namespace fecsim {
namespace {

constexpr const char* outside_alphabet = "it gave a symbol outside the alphabet";

void expect_verdicts(const Verdicts& verdicts, std::size_t count, const CodeInfo& code) {
  expect(verdicts.statuses.size() == count &&
             std::all_of(verdicts.statuses.begin(), verdicts.statuses.end(),
                         [](Status status) { return status <= Status::failed; }),
         "it did not give one status for each word");
  for (const FailedPart failed : verdicts.failed_parts) {
    expect(failed.word < count && failed.part < code.parts, "it named a part that does not exist");
  }
}

}  // namespace

void expect_shape(const Words& words, std::size_t count, std::uint32_t size, unsigned symbol_bits) {
  expect(words.size() == count, "it changed the number of words in a batch");
  if (count == 0) return;
  expect(words[0].size() == size && words[0].symbol_bits() == symbol_bits,
         "it changed the length of the words");
  const unsigned spare = -words[0].num_bits() % limb_bits;
  for (std::size_t i = 0; i < count; ++i) {
    expect((words[i].limbs().back() & ((Limb{1} << spare) - 1)) == 0,
           "it wrote past the end of a word");
  }
}

bool lie_in(const Words& words, Alphabet alphabet) {
  for (std::size_t i = 0; !alphabet.is_bits() && i < words.size(); ++i) {
    for (std::uint32_t j = 0; j < words[i].size(); ++j) {
      if (words[i][j] >= alphabet.size(words[i].symbol_bits())) return false;
    }
  }
  return true;
}

void expect_alphabet(const Words& words, Alphabet alphabet) {
  expect(lie_in(words, alphabet), outside_alphabet);
}

void expect_alphabet(SparseWord word, Alphabet alphabet) {
  for (const SparseSymbol symbol : alphabet.is_bits() ? SparseWord() : word)
    expect(symbol.value < alphabet.size(max_symbol_bits), outside_alphabet);
}

void expect_within(const SparseWords& words, std::size_t count, std::uint32_t size,
                   unsigned symbol_bits) {
  expect(words.size() == count, "it did not give one sparse word for each frame");
  for (const SparseSymbol symbol : words.symbols()) {
    expect(symbol.position < size && symbol.value >> symbol_bits == 0 && symbol.erased <= 1,
           "it named a position or a value outside the word");
  }
}

void expect_decoded(const WordBatch& batch, std::size_t count, const CodeInfo& code) {
  expect_shape(batch.words, count, code.n, code.symbol_bits);
  expect_shape(batch.messages, code.systematic ? 0 : count, code.k, code.symbol_bits);
  expect_alphabet(batch.words, code.alphabet);
  expect_alphabet(batch.messages, code.alphabet);
  expect_verdicts(batch.verdicts, count, code);
}

void expect_decoded(const SparseDecoding& result, std::size_t count, const CodeInfo& code) {
  expect_within(result.corrections, count, code.n, code.symbol_bits);
  expect_within(result.messages, code.systematic ? 0 : count, code.k, code.symbol_bits);
  expect_verdicts(result.verdicts, count, code);
}

}  // namespace fecsim
