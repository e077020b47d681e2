#include "fecsim/codecs/operators/plotkin.hpp"

#include <algorithm>

#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

// With v right, one half has at most half of the errors.
CodeInfo plotkin_info(const CodeInfo& u, const CodeInfo& v) {
  const std::uint32_t distance = std::min(2 * implied_distance(u), implied_distance(v));
  return {.n = 2 * u.n,
          .k = u.k + v.k,
          .symbol_bits = u.symbol_bits,
          .corrects = std::min({2 * u.corrects + 1, v.corrects, (distance - 1) / 2}),
          .distance = distance,
          .codeword_independent = u.codeword_independent && v.codeword_independent,
          .systematic = false,
          .alphabet = u.alphabet};
}

class PlotkinSum final : public Composition {
 public:
  PlotkinSum(CodecPointer u_code, CodecPointer v_code)
      : Composition(plotkin_info(u_code->info(), v_code->info())),
        u_(std::move(u_code)),
        v_(std::move(v_code)) {}

  void encode(const Words& messages, Words& words) const override {
    const Words u = encode_part(*u_, messages, 0);
    const Words sum =
        sum_of_words(encode_part(*v_, messages, u_->info().message_bits()), u, info().alphabet);
    const std::size_t half = u_->info().frame_bits();
    for (std::size_t i = 0; i < messages.size(); ++i) {
      add_bit_range(u[i], 0, words[i], 0, half);
      add_bit_range(sum[i], 0, words[i], half, half);
    }
  }

  std::unique_ptr<FrameDecoder> make_frame_decoder() const override;

  std::vector<SparseSymbol> weak_pattern(WeakPatterns& patterns) const override {
    const std::uint32_t half = u_->info().n;
    const bool is_in_u = patterns.pick(2) == 0;
    std::vector<SparseSymbol> pattern;
    for (const SparseSymbol error : patterns.draw(is_in_u ? *u_ : *v_)) {
      if (is_in_u) pattern.push_back(error);
      pattern.push_back({half + error.position, error.value});
    }
    return pattern;
  }

 private:
  class Worker;

  static Words encode_part(const Codec& part, const Words& messages, std::size_t first_bit) {
    const CodeInfo& code = part.info();
    Words own(messages.size(), code.k, code.symbol_bits);
    for (std::size_t i = 0; i < own.size(); ++i)
      add_bit_range(messages[i], first_bit, own[i], 0, code.message_bits());
    return codewords_of(part, own);
  }

  CodecPointer u_;
  CodecPointer v_;
};

class PlotkinSum::Worker final : public FrameDecoder {
 public:
  explicit Worker(const PlotkinSum& code)
      : alphabet_(code.info().alphabet),
        half_(code.u_->info().n),
        u_size_(code.u_->info().k),
        u_decoder_(*code.u_),
        v_decoder_(*code.v_),
        sum_(code.info().n) {}

  void decode_frames(const SparseWords& received, std::span<const Llr> /*llrs*/,
                     SparseDecoding& result) override {
    differences_.clear();
    for (std::size_t word = 0; word < received.size(); ++word) {
      add_half(received[word], 1, false);
      add_half(received[word], 0, true);
      add_values(sum_.take(), differences_);
    }
    const SparseDecoding& v = v_decoder_.decode(differences_);
    v_words_.clear();
    halves_.clear();
    for (std::size_t word = 0; word < received.size(); ++word) {
      sum_.add(differences_[word]);
      sum_.add(v.corrections[word]);
      add_values(sum_.take(), v_words_);
      add_half(received[word], 0, false);
      add_values(sum_.take(), halves_);
      add_half(received[word], 1, false);
      add_half(v_words_[word], 0, true);
      add_values(sum_.take(), halves_);
    }
    const SparseDecoding& u = u_decoder_.decode(halves_);
    for (std::size_t word = 0; word < received.size(); ++word) {
      const std::optional<std::size_t> trial = v.verdicts.statuses[word] == Status::failed
                                                   ? std::nullopt
                                                   : choose_half(received[word], word, u);
      if (trial) result.corrections.add(best_);
      result.corrections.end_word();
      result.verdicts.statuses[word] = status_of(trial.has_value(), best_.size());
      add_message(u_decoder_.message(trial.value_or(2 * word)), 0, result.messages);
      add_message(v_decoder_.message(word), u_size_, result.messages);
      result.messages.end_word();
    }
  }

 private:
  void add_at(std::uint32_t position, Symbol value, bool is_negated = false) {
    const Symbol before = sum_[position];
    const Symbol after =
        is_negated ? alphabet_.subtract(before, value) : alphabet_.add(before, value);
    sum_.add({position, static_cast<Symbol>(before ^ after)});
  }

  /// To the first half of the sum.
  void add_half(SparseWord word, std::uint32_t which, bool is_negated) {
    for (const SparseSymbol symbol : word) {
      if (symbol.position / half_ == which)
        add_at(symbol.position % half_, symbol.value, is_negated);
    }
  }

  /// Leaves its corrections in best_.
  std::optional<std::size_t> choose_half(SparseWord received, std::size_t word,
                                         const SparseDecoding& u) {
    std::optional<std::size_t> chosen;
    for (const std::size_t trial : {2 * word, 2 * word + 1}) {
      if (u.verdicts.statuses[trial] == Status::failed) continue;
      for (const SparseWord symbols : {halves_[trial], u.corrections[trial]}) {
        for (const SparseSymbol symbol : symbols) {
          sum_.add(symbol);
          sum_.add({half_ + symbol.position, symbol.value});
        }
      }
      for (const SparseSymbol symbol : v_words_[word])
        add_at(half_ + symbol.position, symbol.value);
      sum_.add(received);
      const SparseWord flips = sum_.take();
      if (chosen && flips.size() >= best_.size()) continue;
      chosen = trial;
      best_.assign(flips.begin(), flips.end());
    }
    return chosen;
  }

  static void add_message(SparseWord part, std::uint32_t first, SparseWords& messages) {
    for (const SparseSymbol symbol : part) messages.add({first + symbol.position, symbol.value});
  }

  Alphabet alphabet_;
  std::uint32_t half_;
  std::uint32_t u_size_;
  ComponentDecoder u_decoder_, v_decoder_;
  SparseSum sum_;
  SparseWords differences_, v_words_, halves_;
  std::vector<SparseSymbol> best_;
};

std::unique_ptr<Composition::FrameDecoder> PlotkinSum::make_frame_decoder() const {
  return std::make_unique<Worker>(*this);
}

}  // namespace

CodecPointer plotkin_sum(CodecPointer u_code, CodecPointer v_code) {
  require_frame_fits(2.0 * u_code->info().frame_bits());
  return std::make_shared<PlotkinSum>(std::move(u_code), std::move(v_code));
}

}  // namespace fecsim
