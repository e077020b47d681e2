#include "fecsim/codecs/soft/maximum_likelihood.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/hadamard.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_hadamard_bits = 20;
constexpr double max_trellis_nodes = 0x1p26;
constexpr std::uint32_t max_ml_length = 1 << 16;
// A float sum of larger LLRs would lose the small ones.
constexpr float max_ml_llr = 1000;

double hadamard_work(const CodeInfo& code) {
  return code.k <= max_hadamard_bits ? code.k * std::exp2(code.k) / 4 : HUGE_VAL;
}

double trellis_work(const CodeInfo& code) {
  const double nodes = code.n * std::exp2(code.n - code.k);
  return nodes <= max_trellis_nodes && (code.systematic || code.n <= 8192) ? nodes : HUGE_VAL;
}

class HadamardSearch final : public Decoder {
 public:
  HadamardSearch(const CodeInfo& code, std::span<const std::uint32_t> columns)
      : code_(code), columns_(columns), scores_(std::size_t{1} << code.k), words_(2, code.n) {}

  void decode(WordBatch& batch) override {
    const Llr* llr = llrs_of(batch, 1, storage_).data();
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      checkpoint(code_.k * scores_.size() + code_.n);
      // The transform gives, for each message, the correlation of its codeword with the LLRs.
      std::fill(scores_.begin(), scores_.end(), 0.0F);
      for (const std::uint32_t column : columns_)
        scores_[column] += std::clamp(llr++->value, -max_ml_llr, max_ml_llr);
      walsh_hadamard(std::span(scores_));
      const std::uint32_t message = choose(batch.words[word]);
      add_word(batch.words[word], words_[0]);
      accept_codeword(words_[0], batch, word);
      for (std::uint32_t i = 0; !code_.systematic && i < code_.k; ++i)
        batch.messages[word].add(i, message >> i & 1);
    }
  }

 private:
  /// Gives the best message, and leaves its error pattern in words_[0].
  std::uint32_t choose(ConstWord received) {
    const float top = largest(scores_);
    std::optional<std::uint32_t> best;
    for (std::uint32_t message = 0; message < scores_.size(); ++message) {
      if (scores_[message] != top) continue;
      checkpoint(code_.n);
      const Word errors = words_[1];
      std::ranges::copy(received.limbs(), errors.limbs().begin());
      for (std::uint32_t i = 0; i < code_.n; ++i)
        errors.add_bits(i, 1, __builtin_parity(message & columns_[i]));
      if (best && !std::ranges::lexicographical_compare(errors.limbs(), words_[0].limbs()))
        continue;
      std::ranges::copy(errors.limbs(), words_[0].limbs().begin());
      best = message;
    }
    return best.value_or(0);
  }

  // Four running maxima, so that no comparison waits for the one before.
  static float largest(std::span<const float> values) {
    std::array<float, 4> tops{values[0], values[1], values[0], values[1]};
    for (std::size_t i = 0; i + 4 <= values.size(); i += 4) {
      for (std::size_t j = 0; j < 4; ++j) tops[j] = std::max(tops[j], values[i + j]);
    }
    return std::ranges::max(tops);
  }

  const CodeInfo& code_;
  std::span<const std::uint32_t> columns_;
  std::vector<float> scores_;
  Words words_;
  std::vector<Llr> storage_;
};

/// The cheapest error pattern that has the word's syndrome.
class TrellisSearch final : public Decoder {
 public:
  TrellisSearch(const Codec& codec, std::span<const std::uint32_t> columns)
      : code_(codec.info()),
        columns_(columns),
        num_states_(std::size_t{1} << (code_.n - code_.k)),
        next_costs_(num_states_),
        flips_(num_states_ * code_.n),
        word_(1, code_.n),
        message_reader_(code_.systematic ? nullptr : codec.make_decoder()) {}

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, 1, storage_);
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      std::ranges::copy(batch.words[word].limbs(), word_.limbs().begin());
      std::uint32_t syndrome = 0;
      for_each_one(word_[0], [&](std::uint32_t bit) { syndrome ^= columns_[bit]; });
      if (syndrome != 0) sweep(llrs.subspan(word * code_.n, code_.n));
      for (std::size_t bit = code_.n; syndrome != 0 && bit-- > 0;) {
        if (flips_[bit * num_states_ + syndrome] == 0) continue;
        word_[0].add(bit, 1);
        syndrome ^= columns_[bit];
      }
      accept_codeword(word_[0], batch, word);
    }
    if (message_reader_) read_messages(batch);
  }

 private:
  void sweep(std::span<const Llr> llrs) {
    checkpoint(flips_.size());
    costs_.assign(num_states_, HUGE_VALF);
    costs_[0] = 0;
    for (std::size_t bit = 0; bit < llrs.size(); ++bit) {
      const float size = std::min(std::abs(llrs[bit].value), max_ml_llr);
      const float* costs = costs_.data();
      float* next = next_costs_.data();
      std::uint8_t* flips = &flips_[bit * num_states_];
      for (std::size_t state = 0, count = num_states_, column = columns_[bit]; state < count;
           ++state) {
        const float kept = costs[state];
        const float flipped = costs[state ^ column] + size;
        flips[state] = flipped < kept ? 1 : 0;
        next[state] = std::min(kept, flipped);
      }
      costs_.swap(next_costs_);
    }
  }

  // The code's own decoder knows the message of a codeword.
  void read_messages(WordBatch& batch) {
    WordBatch codewords{batch.words, {}, {}, {}, batch.messages};
    codewords.verdicts.reset(batch.words.size());
    message_reader_->decode(codewords);
    batch.messages = std::move(codewords.messages);
  }

  const CodeInfo& code_;
  std::span<const std::uint32_t> columns_;
  std::size_t num_states_;
  std::vector<float> costs_, next_costs_;  // by the syndrome of the errors so far
  std::vector<std::uint8_t> flips_;        // by bit and state
  Words word_;
  std::vector<Llr> storage_;
  std::unique_ptr<Decoder> message_reader_;
};

}  // namespace

void require_ml_is_practical(const CodeInfo& code) {
  if (code.n <= max_ml_length && std::min(hadamard_work(code), trellis_work(code)) < HUGE_VAL)
    return;
  throw InputError(
      fmt::format("decoder=ml needs n up to {}, and either k up to {} or n * 2^(n-k) up to 2^26, "
                  "but this code has "
                  "n = {} and k = {}; try decoder=chase or decoder=osd",
                  max_ml_length, max_hadamard_bits, code.n, code.k));
}

MlSearch::MlSearch(const Codec& codec)
    : codec_(codec), uses_trellis_(trellis_work(codec.info()) < hadamard_work(codec.info())) {
  const SparseWords rows = uses_trellis_ ? to_sparse(independent_checks(codec).value())
                                         : generator_matrix(codec).value();
  columns_ = packed_columns<std::uint32_t>(rows, codec.info().n);
}

std::unique_ptr<Decoder> MlSearch::make_decoder() const {
  if (uses_trellis_) return std::make_unique<TrellisSearch>(codec_, columns_);
  return std::make_unique<HadamardSearch>(codec_.info(), columns_);
}

}  // namespace fecsim
