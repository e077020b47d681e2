#include "fecsim/core/engine/judge.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

Outcome outcome_of(Status status, bool word_is_right) {
  // By status, then wrong or right. A table, because no branch on this can be predicted.
  static constexpr std::array<std::array<Outcome, 2>, 3> outcomes{
      {{Outcome::undetected, Outcome::correct},
       {Outcome::miscorrected, Outcome::correct},
       {Outcome::detected, Outcome::detected}}};
  return outcomes[static_cast<std::size_t>(status)][word_is_right ? 1 : 0];
}

Outcome outcome_of_ending(std::uint32_t ending) {
  return outcome_of(static_cast<Status>(ending / 2), ending % 2 != 0);
}

}  // namespace

Judge::Judge(const CodeInfo& info) : info_(info), part_at_(info.n, no_part), residual_(info.n) {
  if (info.systematic) {
    const std::uint32_t part_size = info.k / std::max(info.parts, 1U);
    for (std::uint32_t i = 0; i < info.k; ++i) part_at_[info.message_position(i)] = i / part_size;
  }
  is_plain_binary_ = info.symbol_bits == 1 && info.parts == 0 &&
                     std::count(part_at_.begin(), part_at_.begin() + info.k, 0) == info.k;
  take_tally();
}

std::span<const Judge::Example> Judge::judge(const SparseWords& errors,
                                             const SparseDecoding& decoding, std::size_t first,
                                             std::size_t last) {
  if (decoding.corrections.size() != errors.size() ||
      decoding.verdicts.statuses.size() != errors.size() ||
      (!info_.systematic && decoding.messages.size() != errors.size())) {
    throw std::runtime_error("the decoder did not return one result for each word");
  }
  examples_.clear();
  count_iterations(decoding.verdicts, first, last);
  // The message of a code that is not systematic needs a look of its own.
  const std::size_t num_runs = info_.systematic ? (last - first) / words_per_run : 0;
  if (num_runs > 0) judge_runs(errors, decoding, first, num_runs);
  for (std::size_t word = first + num_runs * words_per_run; word < last; ++word)
    judge_word(word, errors[word], decoding);
  return examples_;
}

void Judge::count_iterations(const Verdicts& verdicts, std::size_t first, std::size_t last) {
  for (std::size_t word = first; word < std::min(last, verdicts.iterations.size()); ++word) {
    iterations_ += verdicts.iterations[word];
  }
}

// A tie is not counted, as an ML decoder may well get it right.
void Judge::weigh_codeword(ConstWord decoded, ConstWord sent,
                           const std::function<float(std::uint32_t)>& llr_of_bit) {
  double for_sent = 0;
  for (std::size_t limb = 0; limb < sent.limbs().size(); ++limb) {
    const Limb difference = decoded.limbs()[limb] ^ sent.limbs()[limb];
    for_each_one({&difference, limb_bits, 1}, [&](std::uint32_t offset) {
      const auto bit = static_cast<std::uint32_t>(limb * limb_bits + offset);
      for_sent += sent.bits(bit, 1) == 0 ? llr_of_bit(bit) : -llr_of_bit(bit);
    });
  }
  ml_errors_ += for_sent < 0 ? 1 : 0;
}

// Most words have a correction that lists their errors, so whole runs are compared at once.
void Judge::judge_runs(const SparseWords& errors, const SparseDecoding& decoding, std::size_t first,
                       std::size_t count) {
  if (runs_left_.size() < count) runs_left_.resize(count);
  has_run_counts_ = true;
  const auto runs =
      std::span(runs_left_)
          .first(count_mended_runs(errors, decoding, first, count, mended_, runs_left_.data()));
  if (is_plain_binary_ && !errors.has_erasures()) {
    for (const std::uint32_t word : count_light_words(errors, decoding, runs))
      judge_word(word, errors[word], decoding);
    return;
  }
  for (const std::uint32_t run : runs) {
    for (std::size_t word = run; word < run + words_per_run; ++word)
      judge_word(word, errors[word], decoding);
  }
}

// Most of the rest have a few errors, and a correction of up to two. This gives the others, and
// those that may be kept as examples.
std::span<const std::uint32_t> Judge::count_light_words(const SparseWords& errors,
                                                        const SparseDecoding& decoding,
                                                        std::span<const std::uint32_t> runs) {
  if (kinds_.size() < runs.size() * words_per_run) {
    kinds_.resize(runs.size() * words_per_run);
    words_left_.resize(kinds_.size());
    by_kind_.resize(LightKind::unknown + 1);
  }
  sort_light_words(errors, decoding, info_.n, info_.k, runs, kinds_.data());
  std::uint32_t wanted_endings = 0;
  for (std::uint32_t ending = 0; ending < 6; ++ending)
    wanted_endings |= (examples_left_[outcome_of_ending(ending)] != 0 ? 1U : 0U) << ending;
  const LightKind* kind = kinds_.data();
  std::uint64_t* by_kind = by_kind_.data();
  std::uint32_t* left = words_left_.data();
  for (const std::uint32_t run : runs) {
    for (std::uint32_t i = 0; i < words_per_run; ++i, ++kind) {
      if (kind->number == LightKind::unknown || (wanted_endings >> kind->ending() & 1) != 0) {
        *left++ = run + i;
      } else {
        ++by_kind[kind->number];
      }
    }
  }
  return {words_left_.data(), left};
}

void Judge::add_run_counts() {
  for (std::uint32_t weight = 0; weight < mended_.size(); ++weight) {
    if (mended_[weight] > 0) count_correct(weight, std::exchange(mended_[weight], 0));
  }
  for (LightKind kind{0}; kind.number < by_kind_.size(); ++kind.number) {
    const std::uint64_t frames = std::exchange(by_kind_[kind.number], 0);
    if (frames == 0) continue;
    by_weight_[kind.weight()][outcome_of_ending(kind.ending())] += frames;
    if (const std::uint64_t bits = kind.wrong_message_bits(); bits > 0)
      bit_errors_ += {frames, frames * bits, __uint128_t{frames} * bits * bits, bits};
  }
}

void Judge::judge_word(std::size_t word, SparseWord errors, const SparseDecoding& decoding) {
  const SparseWord corrections = decoding.corrections[word];
  wrong_parts_.clear();
  Damage damage;
  if (!std::equal(errors.begin(), errors.end(), corrections.begin(), corrections.end())) {
    damage = assess(errors, corrections);
  }
  if (!info_.systematic) {
    for (const SparseSymbol wrong : decoding.messages[word]) {
      ++damage.wrong_symbols;
      damage.wrong_message_bits += count_wrong_bits(wrong.value);
      if (info_.parts != 0) wrong_parts_.push_back(wrong.position / (info_.k / info_.parts));
    }
  }

  const Outcome outcome = outcome_of(decoding.verdicts.statuses[word], damage.wrong_symbols == 0);
  if (errors.size() >= by_weight_.size()) by_weight_.resize(errors.size() + 1);
  ++by_weight_[errors.size()][outcome];
  if (outcome == Outcome::correct) return;

  bit_errors_.add_frame(damage.wrong_message_bits);
  if (info_.parts != 0) word_errors_.add_frame(count_wrong_parts(word, decoding.verdicts));
  if (examples_left_[outcome] != 0) {
    --examples_left_[outcome];
    examples_.push_back({word, outcome});
  }
}

Judge::Damage Judge::assess(SparseWord errors, SparseWord corrections) {
  Symbol* residual = residual_.data();
  const std::uint32_t* part_at = part_at_.data();
  const bool has_parts = info_.parts != 0;
  for (const SparseSymbol fix : corrections) {
    if (fix.position >= info_.n) {
      throw std::runtime_error("the decoder corrected a position outside the word");
    }
    residual[fix.position] ^= fix.value;
  }
  Damage damage;
  const auto settle = [&](std::uint32_t position, Symbol error) {
    const std::uint32_t left = residual[position] ^ error;
    residual[position] = 0;
    const std::uint32_t in_message =
        left & -static_cast<std::uint32_t>(part_at[position] != no_part);
    damage.wrong_symbols += left != 0 ? 1 : 0;
    damage.wrong_message_bits += count_wrong_bits(in_message);
    if (has_parts && in_message != 0) wrong_parts_.push_back(part_at[position]);
  };
  for (const SparseSymbol error : errors) settle(error.position, error.value);
  for (const SparseSymbol fix : corrections) settle(fix.position, 0);
  return damage;
}

std::uint32_t Judge::count_wrong_bits(std::uint32_t flips) const {
  return info_.alphabet.is_bits() ? count_ones(flips) : flips != 0 ? 1 : 0;
}

std::uint32_t Judge::count_wrong_parts(std::size_t word, const Verdicts& verdicts) {
  for (const FailedPart failed : verdicts.failed_parts_of(word))
    wrong_parts_.push_back(failed.part);
  std::sort(wrong_parts_.begin(), wrong_parts_.end());
  return static_cast<std::uint32_t>(std::unique(wrong_parts_.begin(), wrong_parts_.end()) -
                                    wrong_parts_.begin());
}

Tally Judge::take_tally() {
  if (std::exchange(has_run_counts_, false)) add_run_counts();
  Tally tally;
  for (std::uint32_t weight = 0; weight < by_weight_.size(); ++weight) {
    if (by_weight_[weight].total() == 0) continue;
    tally.by_weight.emplace_hint(tally.by_weight.end(), weight, by_weight_[weight]);
    tally.outcomes += by_weight_[weight];
  }
  tally.bit_errors = std::exchange(bit_errors_, {});
  tally.word_errors = std::exchange(word_errors_, {});
  tally.iterations = std::exchange(iterations_, 0);
  tally.ml_errors = std::exchange(ml_errors_, 0);
  tally.weighted = std::exchange(weighted_, {});
  by_weight_.assign(LightKind::most_errors + 1, {});
  examples_left_.counts.fill(Tally::failures_kept_per_outcome);
  examples_left_[Outcome::correct] = 0;
  return tally;
}

}  // namespace fecsim
