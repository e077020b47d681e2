#pragma once

#include <memory>
#include <vector>

#include "fecsim/core/engine/point.hpp"
#include "fecsim/core/engine/trial.hpp"
#include "fecsim/core/noise/rounded_llrs.hpp"
#include "fecsim/core/words/dense_decoding.hpp"

namespace fecsim {

/// The `full` method, and `pattern` for a soft decoder: whole words go through encoder, channel and
/// plain decoder.
class DenseTrial final : public Trial {
 public:
  explicit DenseTrial(const Point& point);

  void run(Random& random, const Batch& batch, Judge& judge,
           std::vector<FailedFrame>& failures) override;
  /// Calls visit(word, its tally) for each counted word of the last batch that was not correct.
  void judge_failures_singly(Judge& judge,
                             const std::function<void(std::size_t, Tally)>& visit) const;

 private:
  /// Draws `count` frames, the first of which has this number within the point.
  void draw(Random& random, std::uint64_t first_frame, std::size_t count);
  /// Counts words `first` up to `last` of that batch, and appends those worth keeping.
  void count(Judge& judge, std::size_t first, std::size_t last, std::vector<FailedFrame>& failures);
  /// Whether all of these words were decoded to what was sent.
  bool are_right(std::size_t first, std::size_t last) const;
  void add_suspect(Judge& judge, std::size_t word);
  const Words& on_channel();
  void receive_hard(Random& random);
  void receive_soft(Random& random);
  void receive_rounded(Random& random);
  void settle_ties(Random& random);
  void list_errors(std::size_t word);
  float llr_at(std::size_t word, std::uint32_t bit) const;
  std::vector<Llr> llrs_of(std::size_t word) const;

  const Point& point_;
  const CodeInfo& code_;
  DenseDecoding decoder_;
  std::uint64_t first_frame_ = 0;

  Words messages_, sent_, inverted_, received_, erased_;
  std::vector<Llr> llr_storage_;
  std::span<Llr> llrs_;
  std::optional<RoundedLlrs> rounded_source_;
  std::vector<std::int8_t> rounded_storage_;
  std::span<std::int8_t> rounded_;
  std::vector<std::uint32_t> weights_;  // symbols that the channel changed or erased
  Noise noise_;

  std::vector<std::uint32_t> suspects_;  // the words that did not plainly succeed
  SparseWords errors_;
  SparseDecoding decoding_;
};

}  // namespace fecsim
