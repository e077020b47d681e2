#include "fecsim/experiments/plugins/guarantee_trials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/codecs/compositions/weak_patterns.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/engine/judge.hpp"
#include "fecsim/core/words/dense_round_trip.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_text.hpp"

namespace fecsim {
namespace {

class GuaranteeTrials {
 public:
  GuaranteeTrials(const Codec& codec, std::uint64_t seed)
      : codec_(codec),
        code_(codec.info()),
        count_(std::clamp<std::size_t>((1U << 21) / code_.frame_bits(), 4, 2048)),
        random_(seed),
        patterns_(random_),
        round_trip_(codec) {}

  std::optional<std::string> try_to_break(Promise promise) {
    if (promise <= Promise::mixed && most_hits(promise) == 0) return std::nullopt;
    decode(promise);
    if (promise == Promise::distance) return find_lighter_codeword();
    Judge judge(code_);
    for (const auto [word, outcome] : judge.judge(errors_, decoding_, 0, count_)) {
      const bool may_fail = promise == Promise::detects || promise == Promise::never_guesses;
      if (may_fail && outcome == Outcome::detected) continue;
      return fmt::format("{}, but errors at {} end as {}", describe(promise),
                         to_text(errors_[word], code_.symbol_bits, 64), to_string(outcome));
    }
    return std::nullopt;
  }

 private:
  std::uint32_t most_hits(Promise promise) const {
    return std::array{code_.corrects, code_.detects, code_.fills, code_.erasures.mixed,
                      code_.n,        code_.n,       code_.n}
        .at(static_cast<std::size_t>(promise));
  }

  std::string describe(Promise promise) const {
    if (promise == Promise::never_guesses) return "it claims never_guesses";
    if (promise == Promise::trades) return "it claims trades_for_errors";
    constexpr std::array names{"corrects", "detects", "fills", "mixed"};
    return fmt::format("it claims {} = {}", names.at(static_cast<std::size_t>(promise)),
                       most_hits(promise));
  }

  void add_pattern(Promise promise) {
    WeakPatterns::Pattern pattern = patterns_.draw(codec_);
    promise == Promise::trades ? trade_errors(pattern) : shape_hits(pattern, promise);
    std::ranges::sort(pattern, {}, &SparseSymbol::position);
    errors_.add(pattern);
    errors_.end_word();
    checkpoint(code_.frame_bits());
  }

  void trade_errors(WeakPatterns::Pattern& pattern) {
    const std::size_t errors = random_.below(1 + std::min(code_.corrects, code_.fills / 2));
    pattern.resize(std::min(pattern.size(), code_.fills - errors));
    for (std::size_t i = errors; i < pattern.size(); ++i)
      pattern[i] = {pattern[i].position, static_cast<Symbol>(random_.below(code_.symbol_values())),
                    1};
  }

  void shape_hits(WeakPatterns::Pattern& pattern, Promise promise) {
    const std::uint32_t most = most_hits(promise);
    // A decoder may also fail on fewer hits than it promises, and yet not on the most.
    const std::size_t size = random_.below(4) == 0 ? 1 + random_.below(most) : most;
    pattern.resize(std::min(pattern.size(), size));
    if (promise > Promise::mixed && random_.below(2) == 0) pattern = patterns_.cut(pattern, code_);
    bool erases = promise == Promise::fills || promise == Promise::never_guesses;
    const bool guesses_at_random = random_.below(2) == 0;
    for (SparseSymbol& hit : pattern) {
      if (promise == Promise::mixed && random_.below(3) == 0) erases = !erases;
      hit.erased = erases ? 1 : 0;
      if (erases && guesses_at_random) hit.value = random_.below(code_.symbol_values());
    }
  }

  void decode(Promise promise) {
    errors_.clear();
    while (errors_.size() < count_) add_pattern(promise);
    const Words messages = random_messages(random_, count_, code_);
    const Words sent = codewords_of(codec_, messages);
    for (std::size_t word = 0; word < count_; ++word)
      errors_to_flips(code_.alphabet, sent[word], errors_.edit(word));
    decoding_.reset(count_);
    round_trip_.decode(messages, sent, errors_, {}, decoding_);
  }

  std::optional<std::string> find_lighter_codeword() {
    const auto complain = [&](SparseWord difference) {
      return fmt::format(
          "it claims distance = {}, but takes two words for codewords that differ only at {}",
          code_.distance, to_text(difference, code_.symbol_bits, 64));
    };
    for (const WeakPatterns::Pattern& codeword : patterns_.light_codewords(codec_)) {
      if (codeword.size() < code_.distance) return complain(codeword);
    }
    SparseSum sum(code_.n);
    for (std::size_t word = 0; word < count_; ++word) {
      if (decoding_.verdicts.statuses[word] == Status::failed) continue;
      sum.add(errors_[word]);
      sum.add(decoding_.corrections[word]);
      const SparseWord left = sum.take();
      if (!left.empty() && left.size() < code_.distance) return complain(left);
    }
    return std::nullopt;
  }

  const Codec& codec_;
  const CodeInfo& code_;
  std::size_t count_;
  Random random_;
  WeakPatterns patterns_;
  DenseRoundTrip round_trip_;
  SparseWords errors_;
  SparseDecoding decoding_;
};

}  // namespace

std::vector<Promise> promises_of(const CodeInfo& code) {
  std::vector<Promise> promises{Promise::corrects, Promise::distance};
  if (code.detects > code.corrects) promises.push_back(Promise::detects);
  if (code.takes_erasures) {
    promises.push_back(Promise::fills);
    promises.push_back(Promise::mixed);
  }
  if (code.erasures.never_guesses) promises.push_back(Promise::never_guesses);
  if (code.erasures.trades_for_errors) promises.push_back(Promise::trades);
  return promises;
}

std::vector<std::string> find_broken_promises(const Codec& codec,
                                              const std::vector<Promise>& promises,
                                              std::uint64_t seed) {
  GuaranteeTrials trials(codec, seed);
  std::vector<std::string> faults;
  for (const Promise promise : promises) {
    if (auto fault = trials.try_to_break(promise)) faults.push_back(std::move(*fault));
  }
  return faults;
}

}  // namespace fecsim
