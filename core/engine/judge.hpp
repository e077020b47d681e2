#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "fecsim/core/codec.hpp"
#include "fecsim/core/engine/judge_kernels.hpp"
#include "fecsim/core/statistics/tally.hpp"

namespace fecsim {

/// Compares what a decoder did with what the channel did, and counts. No other code sees both.
class Judge {
 public:
  /// A word of the last batch that is worth keeping as a FailedFrame.
  struct Example {
    std::size_t word;
    Outcome outcome;
  };

  explicit Judge(const CodeInfo& info);

  /// Counts words `first` up to `last` of a batch. The errors are flips.
  std::span<const Example> judge(const SparseWords& errors, const SparseDecoding& decoding,
                                 std::size_t first, std::size_t last);
  /// Counts frames that are known to have ended right.
  void count_correct(std::uint32_t weight, std::uint64_t frames) {
    if (weight >= by_weight_.size()) by_weight_.resize(weight + 1);
    by_weight_[weight][Outcome::correct] += frames;
  }
  void count_weighted(const WeightedTally& more) { weighted_ += more; }
  void count_iterations(std::uint64_t iterations) { iterations_ += iterations; }
  void count_iterations(const Verdicts& verdicts, std::size_t first, std::size_t last);
  /// Counts an ML error if the codeword that a decoder settled on is likelier than the sent one.
  void weigh_codeword(ConstWord decoded, ConstWord sent,
                      const std::function<float(std::uint32_t)>& llr_of_bit);

  /// The counts since the last call, without failed frames.
  Tally take_tally();

 private:
  struct Damage {
    std::uint32_t wrong_symbols = 0;
    std::uint32_t wrong_message_bits = 0;
  };

  void judge_runs(const SparseWords& errors, const SparseDecoding& decoding, std::size_t first,
                  std::size_t count);
  std::span<const std::uint32_t> count_light_words(const SparseWords& errors,
                                                   const SparseDecoding& decoding,
                                                   std::span<const std::uint32_t> runs);
  void add_run_counts();
  void judge_word(std::size_t word, SparseWord errors, const SparseDecoding& decoding);
  Damage assess(SparseWord errors, SparseWord corrections);
  std::uint32_t count_wrong_bits(std::uint32_t flips) const;
  std::uint32_t count_wrong_parts(std::size_t word, const Verdicts& verdicts);

  static constexpr std::uint32_t no_part = ~std::uint32_t{0};

  const CodeInfo& info_;
  bool is_plain_binary_ = false;        // no composition, and the message comes first
  std::vector<std::uint32_t> part_at_;  // by position: the part whose message it holds, or no_part
  std::vector<Symbol> residual_;        // by position; all zero between words
  std::vector<std::uint32_t> wrong_parts_;
  std::vector<std::uint32_t> runs_left_, words_left_;
  std::vector<LightKind> kinds_;
  std::vector<Example> examples_;

  bool has_run_counts_ = false;  // in the next two
  FramesByWeight mended_{};
  std::vector<std::uint64_t> by_kind_;
  std::vector<OutcomeCounts> by_weight_;
  ClusteredCount bit_errors_;
  ClusteredCount word_errors_;
  std::uint64_t iterations_ = 0;
  std::uint64_t ml_errors_ = 0;
  WeightedTally weighted_;
  OutcomeCounts examples_left_;
};

}  // namespace fecsim
