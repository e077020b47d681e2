#include "fecsim/codecs/operators/within_radius.hpp"

#include <algorithm>

#include "fecsim/codecs/linear/erasure_trials.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

// The outcome is that of any bounded-distance decoder, whatever the inner one does beyond the
// radius. Only the message of a failed word may still depend on that.
CodeInfo describe_within_radius(const CodeInfo& inner, std::uint32_t distance,
                                std::uint32_t radius) {
  CodeInfo code =
      bounded_distance_code(inner.n, inner.k, distance, radius, inner.message_positions);
  code.symbol_bits = inner.symbol_bits;
  code.alphabet = inner.alphabet;
  code.systematic = inner.systematic;
  code.codeword_independent = inner.systematic || inner.codeword_independent;
  if (inner.symbol_bits > 1) {
    code.takes_erasures = inner.erasures.trades_for_errors;
    code.fills = code.takes_erasures ? std::min(inner.fills, distance - 1) : 0;
  }
  return code;
}

class RadiusFilter final : public SparseDecoder {
 public:
  RadiusFilter(const CodeInfo& code, const Codec& inner)
      : code_(code), inner_(inner), is_erased_(code.n) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    const SparseDecoding& found = inner_.decode(received);
    for (std::size_t word = 0; word < received.size(); ++word) {
      const SparseWord fixes = found.corrections[word];
      std::uint32_t erasures = 0;
      for (const SparseSymbol symbol : received[word])
        erasures += is_erased_[symbol.position] = symbol.erased;
      const std::uint32_t errors = std::ranges::count_if(
          fixes, [&](SparseSymbol fix) { return is_erased_[fix.position] == 0; });
      for (const SparseSymbol symbol : received[word]) is_erased_[symbol.position] = 0;
      const bool is_valid = found.verdicts.statuses[word] != Status::failed &&
                            errors <= code_.corrects &&
                            (erasures == 0 || 2 * errors + erasures <= code_.fills);
      if (is_valid) result.corrections.add(fixes);
      result.corrections.end_word();
      result.verdicts.statuses[word] = status_of(is_valid, errors + erasures);
    }
    if (!code_.systematic) result.messages = found.messages;
  }

 private:
  const CodeInfo& code_;
  ComponentDecoder inner_;
  std::vector<std::uint8_t> is_erased_;
};

/// Asks the inner decoder for the messages that erasures leave open: that of a failed word is the
/// one of its guesses, and trials at erased bits give none. To ask for all would double the work at
/// each level of a nested code.
class MessageFinder final : public SparseDecoder {
 public:
  MessageFinder(const Codec& inner, std::unique_ptr<SparseDecoder> decoder)
      : inner_(inner), decoder_(std::move(decoder)), sum_(inner.info().n) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    decoder_->decode(received, result);
    if (!received.has_erasures()) return;
    const auto is_open = [&](std::size_t word) {
      return word >= result.messages.size() || result.verdicts.statuses[word] == Status::failed;
    };
    decoded_.clear();
    for (std::size_t word = 0; word < received.size(); ++word) {
      if (!is_open(word)) continue;
      sum_.add(received[word]);
      sum_.add(result.corrections[word]);
      add_values(sum_.take(), decoded_);
    }
    if (decoded_.size() == 0) return;
    const SparseWords& found = inner_.decode(decoded_).messages;
    messages_.clear();
    for (std::size_t word = 0, next = 0; word < received.size(); ++word) {
      messages_.add(is_open(word) ? found[next++] : result.messages[word]);
      messages_.end_word();
    }
    std::swap(result.messages, messages_);
  }

 private:
  ComponentDecoder inner_;
  std::unique_ptr<SparseDecoder> decoder_;
  SparseSum sum_;
  SparseWords decoded_, messages_;
};

class WithinRadius final : public LinearCodec {
 public:
  WithinRadius(CodecPointer inner, std::uint32_t distance, std::uint32_t radius)
      : LinearCodec(describe_within_radius(inner->info(), distance, radius)),
        inner_(std::move(inner)) {}

  void encode(const Words& messages, Words& words) const override {
    inner_->encode(messages, words);
  }

  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    std::unique_ptr<SparseDecoder> decoder = std::make_unique<RadiusFilter>(info(), *inner_);
    if (info().symbol_bits == 1) decoder = with_erasure_trials(info(), std::move(decoder));
    if (info().systematic) return decoder;
    return std::make_unique<MessageFinder>(*inner_, std::move(decoder));
  }

 private:
  CodecPointer inner_;
};

}  // namespace

CodecPointer within_radius(CodecPointer code, std::uint32_t distance, std::uint32_t radius) {
  return std::make_shared<WithinRadius>(std::move(code), distance, radius);
}

}  // namespace fecsim
