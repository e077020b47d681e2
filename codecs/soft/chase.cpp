#include "fecsim/codecs/soft/chase.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/codecs/algebra/word_forms.hpp"
#include "fecsim/core/word_conversions.hpp"

namespace fecsim {
namespace {

class Chase final : public Decoder {
 public:
  Chase(const Codec& hard, std::uint32_t test_bits)
      : code_(hard.info()), test_bits_(test_bits), hard_(hard.make_decoder()) {}

  void decode(WordBatch& batch) override {
    if (batch.llrs.empty()) return hard_->decode(batch);
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      const std::span<const Llr> llrs = batch.llrs.subspan(word * code_.n, code_.n);
      find_weakest(llrs);
      try_patterns(batch.words[word]);
      const std::optional<std::size_t> best = likeliest(batch.words[word], llrs);
      if (best) accept_codeword(trials_.words[*best], batch, word);
      if (code_.systematic) continue;
      std::ranges::copy(trials_.messages[best.value_or(0)].limbs(),
                        batch.messages[word].limbs().begin());
    }
  }

 private:
  void find_weakest(std::span<const Llr> llrs) {
    weakest_.clear();
    float bound = HUGE_VALF;
    for (std::uint32_t bit = 0; bit < llrs.size(); ++bit) {
      const std::pair entry{std::abs(llrs[bit].value), bit};
      if (entry.first >= bound) continue;
      weakest_.insert(std::upper_bound(weakest_.begin(), weakest_.end(), entry), entry);
      if (weakest_.size() <= test_bits_) continue;
      bound = weakest_.back().first;
      weakest_.pop_back();
    }
  }

  void try_patterns(ConstWord received) {
    const std::size_t count = std::size_t{1} << weakest_.size();
    trials_.words.reset(count, code_.n);
    for (std::size_t pattern = 0; pattern < count; ++pattern) {
      std::ranges::copy(received.limbs(), trials_.words[pattern].limbs().begin());
      for (std::size_t i = 0; i < weakest_.size(); ++i)
        trials_.words[pattern].add(weakest_[i].second, pattern >> i & 1);
    }
    trials_.verdicts.reset(count);
    trials_.messages.reset(code_.systematic ? 0 : count, code_.k);
    hard_->decode(trials_);
  }

  std::optional<std::size_t> likeliest(ConstWord received, std::span<const Llr> llrs) {
    std::optional<std::size_t> best;
    float least_cost = HUGE_VALF;
    for (std::size_t pattern = 0; pattern < trials_.words.size(); ++pattern) {
      if (trials_.verdicts.statuses[pattern] == Status::failed) continue;
      changes_.clear();
      add_difference(trials_.words[pattern], received, changes_);
      float cost = 0;
      for (const SparseSymbol change : changes_.open_word())
        cost += std::abs(llrs[change.position].value);
      if (cost >= least_cost) continue;
      least_cost = cost;
      best = pattern;
    }
    return best;
  }

  const CodeInfo& code_;
  std::uint32_t test_bits_;
  std::unique_ptr<Decoder> hard_;
  std::vector<std::pair<float, std::uint32_t>> weakest_;  // size and position, ascending
  WordBatch trials_;
  SparseWords changes_;
};

}  // namespace

std::unique_ptr<Decoder> make_chase_decoder(const Codec& hard, std::uint32_t test_bits) {
  return std::make_unique<Chase>(hard, test_bits);
}

}  // namespace fecsim
