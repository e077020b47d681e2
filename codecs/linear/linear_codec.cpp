#include "fecsim/codecs/linear/linear_codec.hpp"

#include <algorithm>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/erasure_trials.hpp"
#include "fecsim/codecs/linear/message_layout.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

class ReencodingDecoder final : public Decoder {
 public:
  explicit ReencodingDecoder(const Codec& codec)
      : codec_(codec), layout_(codec.info()), sparse_decoder_(codec.make_sparse_decoder()) {}

  void decode(WordBatch& batch) override {
    const CodeInfo& code = codec_.info();
    const std::size_t count = batch.words.size();
    codewords_.reset(count, code.n, code.symbol_bits);
    if (code.systematic && code.alphabet.is_bits()) {
      messages_.reset(count, code.k, code.symbol_bits);
      for (std::size_t i = 0; i < count; ++i) layout_.extract(batch.words[i], messages_[i]);
      codec_.encode(messages_, codewords_);
    }

    differences_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      add_received(batch.words[i], batch.erased, i, codewords_[i], differences_);
    }

    decoding_.reset(count);
    sparse_decoder_->decode(differences_, decoding_);
    add_words(decoding_.corrections, batch.words);
    add_words(decoding_.messages, batch.messages);
    std::swap(batch.verdicts, decoding_.verdicts);
  }

 private:
  const Codec& codec_;
  MessageLayout layout_;
  std::unique_ptr<SparseDecoder> sparse_decoder_;
  Words messages_;
  Words codewords_;
  SparseWords differences_;
  SparseDecoding decoding_;
};

class ErrorSubtracter final : public SparseDecoder {
 public:
  ErrorSubtracter(const CodeInfo& code, std::unique_ptr<SparseDecoder> finder)
      : alphabet_(code.alphabet), finder_(std::move(finder)), values_(code.n) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    finder_->decode(received, result);
    for (std::size_t word = 0; word < received.size(); ++word) {
      for (const SparseSymbol symbol : received[word]) values_[symbol.position] = symbol.value;
      for (SparseSymbol& error : result.corrections.edit(word)) {
        const Symbol value = values_[error.position];
        error.value = value ^ alphabet_.subtract(value, error.value);
      }
      for (const SparseSymbol symbol : received[word]) values_[symbol.position] = 0;
    }
  }

 private:
  Alphabet alphabet_;
  std::unique_ptr<SparseDecoder> finder_;
  std::vector<Symbol> values_;  // all zero between words
};

}  // namespace

std::unique_ptr<Decoder> LinearCodec::make_decoder() const {
  return std::make_unique<ReencodingDecoder>(*this);
}

CodeInfo bounded_distance_code(std::uint32_t n, std::uint32_t k, std::uint32_t distance,
                               std::uint32_t radius, std::vector<std::uint32_t> message_positions) {
  return {.n = n,
          .k = k,
          .corrects = radius,
          .detects = distance - 1 - radius,
          .fills = std::min(distance - 1, 2 * radius + 1),
          .bounded_distance = true,
          .distance = distance,
          .codeword_independent = true,
          .takes_erasures = true,
          .message_positions = std::move(message_positions),
          .erasures = {.mixed = radius, .never_guesses = true, .trades_for_errors = true}};
}

CodeInfo bounded_distance_code(const Field& symbols, std::uint32_t n, std::uint32_t k,
                               std::uint32_t distance, std::uint32_t radius) {
  CodeInfo code = bounded_distance_code(n, k, distance, radius);
  code.symbol_bits = symbols.symbol_bits();
  code.alphabet = symbols.alphabet();
  code.fills = distance - 1;
  return code;
}

std::unique_ptr<SparseDecoder> subtracting_errors(const CodeInfo& code,
                                                  std::unique_ptr<SparseDecoder> finder) {
  if (code.alphabet.is_bits()) return finder;
  return std::make_unique<ErrorSubtracter>(code, std::move(finder));
}

std::unique_ptr<SparseDecoder> BinaryLinearCodec::make_sparse_decoder() const {
  return with_erasure_trials(info(), make_error_decoder());
}

void add_parity_bits(Words& words) {
  for (std::size_t i = 0; i < words.size(); ++i)
    words[i].add(words[i].size() - 1, dot_product(words[i], words[i]));
}

void require_message_bits(std::size_t k) {
  if (k == 0)
    throw InputError("H has as many independent rows as columns, which leaves no message bits");
}

}  // namespace fecsim
