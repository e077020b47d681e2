#include "fecsim/core/methods/dense_trial.hpp"

#include <algorithm>
#include <cstring>

#include "fecsim/core/noise/soft_kernels.hpp"
#include "fecsim/core/noise/ties.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

template <typename Value>
std::span<Value> on_cache_line(std::vector<Value>& storage, std::size_t count) {
  constexpr std::size_t per_line = 64 / sizeof(Value);
  if (storage.size() < count + per_line) storage.resize(count + per_line);
  const std::size_t address = reinterpret_cast<std::uintptr_t>(storage.data()) / sizeof(Value);
  return std::span(storage).subspan(-address % per_line, count);
}

}  // namespace

DenseTrial::DenseTrial(const Point& point)
    : point_(point), code_(point.code()), decoder_(*point.codec.codec) {
  if (point.is_rounded()) rounded_source_.emplace(*point.channel.channel, code_.llr_grid.value());
}

void DenseTrial::draw(Random& random, std::uint64_t first_frame, std::size_t count) {
  first_frame_ = first_frame;
  if (count != sent_.size()) {
    messages_.reset(count, code_.k, code_.symbol_bits);
    sent_.reset(count, code_.n, code_.symbol_bits);
  }
  if (point_.method == Method::full) {
    std::ranges::fill(sent_.limbs(), 0);
    fill_with_random(random, code_.alphabet, messages_);
    point_.codec.codec->encode(messages_, sent_);
  }
  copy_words(sent_, received_);
  erased_.reset(0, code_.n);
  weights_.resize(count);
  std::ranges::fill(weights_, 0);
  if (rounded_source_) {
    receive_rounded(random);
  } else {
    point_.is_soft() ? receive_soft(random) : receive_hard(random);
  }
}

void DenseTrial::run(Random& random, const Batch& batch, Judge& judge,
                     std::vector<FailedFrame>& failures) {
  draw(random, batch.first_frame, batch.count);
  if (batch.wanted.first == batch.wanted.last) return;
  decoder_.decode(received_, erased_, llrs_, rounded_);
  count(judge, batch.wanted.first, batch.wanted.last, failures);
}

void DenseTrial::judge_failures_singly(Judge& judge,
                                       const std::function<void(std::size_t, Tally)>& visit) const {
  for (std::size_t i = 0; i < suspects_.size(); ++i) {
    judge.judge(errors_, decoding_, i, i + 1);
    visit(suspects_[i], judge.take_tally());
  }
}

// A symmetric channel treats the words alike with and without the inverted bits.
const Words& DenseTrial::on_channel() {
  if (code_.transmission.inverted_bits.empty() || point_.channel.channel->info().symmetric)
    return sent_;
  inverted_ = sent_;
  code_.transmission.invert(inverted_);
  return inverted_;
}

void DenseTrial::receive_hard(Random& random) {
  noise_.clear();
  point_.channel.channel->draw(random, {sent_.size(), &on_channel(), first_frame_}, noise_);
  if (noise_.errors.has_erasures()) erased_.reset(sent_.size(), code_.n);
  for (std::size_t hit = 0; !code_.alphabet.is_bits() && hit < noise_.frames.size(); ++hit)
    errors_to_flips(code_.alphabet, sent_[noise_.frames[hit]], noise_.errors.edit(hit));
  for (std::size_t hit = 0; hit < noise_.frames.size(); ++hit) {
    const std::size_t word = noise_.frames[hit];
    weights_[word] = noise_.errors[hit].size();
    add_errors(noise_.errors[hit], word, received_, erased_);
  }
}

void DenseTrial::receive_soft(Random& random) {
  llrs_ = on_cache_line(llr_storage_, sent_.size() * code_.frame_bits());
  point_.channel.channel->draw_llrs(random, on_channel(), llrs_);
  for (std::size_t word = 0; word < inverted_.size(); ++word) {
    flip_llrs(code_.transmission.inverted_bits,
              llrs_.subspan(word * code_.frame_bits(), code_.frame_bits()));
  }
  if (take_signs(llrs_, received_)) settle_ties(random);
  if (code_.symbol_bits == 1 && erased_.empty())
    return count_differences(received_, sent_, weights_);
  for (std::size_t word = 0; word < sent_.size(); ++word) {
    errors_.clear();
    list_errors(word);
    weights_[word] = errors_[0].size();
  }
}

void DenseTrial::receive_rounded(Random& random) {
  rounded_ = on_cache_line(rounded_storage_, sent_.limbs().size() * limb_bits);
  rounded_source_->draw(random, sent_, rounded_, received_);
  count_differences(received_, sent_, weights_);
}

float DenseTrial::llr_at(std::size_t word, std::uint32_t bit) const {
  if (!rounded_source_) return llrs_[word * code_.frame_bits() + bit].value;
  return code_.llr_grid.value_or(LlrGrid()).step *
         rounded_[word * limbs_for(code_.n) * limb_bits + bit];
}

std::vector<Llr> DenseTrial::llrs_of(std::size_t word) const {
  std::vector<Llr> llrs(code_.frame_bits());
  for (std::uint32_t bit = 0; bit < llrs.size(); ++bit) llrs[bit] = {llr_at(word, bit)};
  return llrs;
}

void DenseTrial::settle_ties(Random& random) {
  toss_for_ties(random, llrs_);
  decide(llrs_, received_, erased_);
}

void DenseTrial::list_errors(std::size_t word) {
  add_received(received_[word], erased_, word, sent_[word], errors_);
}

bool DenseTrial::are_right(std::size_t first, std::size_t last) const {
  const auto are_same = [&](const Words& a, const Words& b) {
    const std::span<const Limb> limbs = a[first].limbs();
    return std::memcmp(limbs.data(), b[first].limbs().data(),
                       (last - first) * limbs.size_bytes()) == 0;
  };
  const WordBatch& batch = decoder_.batch();
  return std::memchr(&batch.verdicts.statuses[first], static_cast<int>(Status::failed),
                     last - first) == nullptr &&
         are_same(batch.words, sent_) && (code_.systematic || are_same(batch.messages, messages_));
}

void DenseTrial::add_suspect(Judge& judge, std::size_t word) {
  const WordBatch& batch = decoder_.batch();
  suspects_.push_back(word);
  list_errors(word);
  decoder_.restate(word, messages_, decoding_);
  if (!point_.is_soft() || batch.verdicts.statuses[word] == Status::failed) return;
  judge.weigh_codeword(batch.words[word], sent_[word],
                       [&](std::uint32_t bit) { return llr_at(word, bit); });
}

void DenseTrial::count(Judge& judge, std::size_t first, std::size_t last,
                       std::vector<FailedFrame>& failures) {
  constexpr std::size_t compared_together = 32;
  suspects_.clear();
  errors_.clear();
  decoding_.reset(0);
  judge.count_iterations(decoder_.batch().verdicts, first, last);
  // Most weights of a short code are zero, and are counted without a visit.
  std::uint32_t* weights = weights_.data();
  std::size_t num_hit = 0;
  for (std::size_t start = first; start < last; start += compared_together) {
    const std::size_t end = std::min(start + compared_together, last);
    for (std::size_t word = are_right(start, end) ? end : start; word < end; ++word) {
      if (are_right(word, word + 1)) continue;
      add_suspect(judge, word);
      weights[word] = 0;
    }
    for (std::size_t word = start; word < end; ++word)
      num_hit += (weights[num_hit] = weights[word]) != 0 ? 1 : 0;
  }
  for (std::size_t i = 0; i < num_hit; ++i) judge.count_correct(weights[i], 1);
  judge.count_correct(0, last - first - suspects_.size() - num_hit);
  for (const auto [index, outcome] : judge.judge(errors_, decoding_, 0, suspects_.size())) {
    const std::size_t word = suspects_[index];
    FailedFrame& failure = failures.emplace_back();
    failure.frame = first_frame_ + word;
    failure.outcome = outcome;
    failure.errors.assign(errors_[index].begin(), errors_[index].end());
    flips_to_errors(code_.alphabet, sent_[word], failure.errors);
    const auto message = messages_[word].limbs();
    if (point_.method == Method::full) failure.message.assign(message.begin(), message.end());
    if (point_.is_soft()) failure.llrs = llrs_of(word);
  }
}

}  // namespace fecsim
