#include "fecsim/core/dense_trial.hpp"

#include <algorithm>

#include "fecsim/core/soft_kernels.hpp"

namespace fecsim {

DenseTrial::DenseTrial(const Point& point)
    : point_(point), code_(point.code()), decoder_(point.codec.codec->make_decoder()) {}

void DenseTrial::run(Random& random, std::uint64_t first_frame, std::size_t count) {
  first_frame_ = first_frame;
  messages_.reset(count, code_.k, code_.symbol_bits);
  sent_.reset(count, code_.n, code_.symbol_bits);
  if (point_.method == Method::full) {
    random.fill(messages_.limbs());
    messages_.clear_padding();
    point_.codec.codec->encode(messages_, sent_);
  }
  received_ = sent_;
  erased_.reset(0, code_.n);
  weights_.assign(count, 0);
  point_.is_soft() ? receive_soft(random) : receive_hard(random);

  batch_.words = received_;
  batch_.erased = code_.takes_erasures ? erased_ : Words();
  batch_.llrs = llrs_;
  batch_.verdicts.reset(count);
  batch_.messages.reset(code_.systematic ? 0 : count, code_.k, code_.symbol_bits);
  decoder_->decode(batch_);
}

void DenseTrial::receive_hard(Random& random) {
  noise_.clear();
  point_.channel.channel->draw(random, {sent_.size(), &sent_, first_frame_}, noise_);
  if (noise_.errors.has_erasures()) erased_.reset(sent_.size(), code_.n);
  for (std::size_t hit = 0; hit < noise_.frames.size(); ++hit) {
    const std::size_t word = noise_.frames[hit];
    weights_[word] = noise_.errors[hit].size();
    for (const SparseSymbol error : noise_.errors[hit]) {
      received_[word].add(error.position, error.value);
      if (error.erased != 0) erased_[word].add(error.position, 1);
    }
  }
}

void DenseTrial::receive_soft(Random& random) {
  constexpr std::size_t per_line = 64 / sizeof(Llr);
  const std::size_t count = sent_.size() * code_.frame_bits();
  if (llr_storage_.size() < count + per_line) llr_storage_.resize(count + per_line);
  const std::size_t address = reinterpret_cast<std::uintptr_t>(llr_storage_.data()) / sizeof(Llr);
  llrs_ = std::span(llr_storage_).subspan(-address % per_line, count);
  point_.channel.channel->draw_llrs(random, sent_, llrs_);
  if (take_signs(llrs_, received_)) settle_ties(random);
  if (code_.symbol_bits == 1 && erased_.empty())
    return count_differences(received_, sent_, weights_);
  for (std::size_t word = 0; word < sent_.size(); ++word) {
    errors_.clear();
    add_errors(word);
    weights_[word] = errors_[0].size();
  }
}

// A coin gives each zero its sign, which would otherwise favour some codeword.
void DenseTrial::settle_ties(Random& random) {
  erased_.reset(sent_.size(), code_.n);
  Llr* llr = llrs_.data();
  for (std::size_t word = 0; word < sent_.size(); ++word) {
    for (std::uint32_t bit = 0; bit < code_.frame_bits(); ++bit, ++llr) {
      if (llr->value != 0) continue;
      llr->value = (random.bits() & 1) != 0 ? -0.0F : 0.0F;
      erased_[word].set(bit / code_.symbol_bits, 1);
    }
  }
  take_signs(llrs_, received_);
}

void DenseTrial::add_errors(std::size_t word) {
  add_received(received_[word], erased_, word, sent_[word], errors_);
}

void DenseTrial::add_suspect(std::uint32_t word) {
  const auto index = static_cast<std::uint32_t>(suspects_.size());
  suspects_.push_back(word);
  add_errors(word);
  decoding_.verdicts.statuses.push_back(batch_.verdicts.statuses[word]);
  for (const FailedPart failed : batch_.verdicts.failed_parts_of(word)) {
    decoding_.verdicts.failed_parts.push_back({index, failed.part});
  }
  add_difference(batch_.words[word], received_[word], decoding_.corrections);
  decoding_.corrections.end_word();
  if (code_.systematic) return;
  add_difference(batch_.messages[word], messages_[word], decoding_.messages);
  decoding_.messages.end_word();
}

void DenseTrial::count(Judge& judge, std::size_t first, std::size_t last,
                       std::vector<FailedFrame>& failures) {
  suspects_.clear();
  errors_.clear();
  decoding_.reset(0);
  wrong_bits_.resize(sent_.size());
  count_differences(batch_.words, sent_, wrong_bits_);
  judge.count_iterations(batch_.verdicts, first, last);
  for (std::size_t word = first; word < last; ++word) {
    if (batch_.verdicts.statuses[word] != Status::failed && wrong_bits_[word] == 0 &&
        (code_.systematic ||
         std::ranges::equal(batch_.messages[word].limbs(), messages_[word].limbs()))) {
      judge.count_correct(weights_[word], 1);
    } else {
      add_suspect(word);
    }
  }
  for (const auto [index, outcome] : judge.judge(errors_, decoding_, 0, suspects_.size())) {
    const std::size_t word = suspects_[index];
    FailedFrame& failure = failures.emplace_back();
    failure.frame = first_frame_ + word;
    failure.outcome = outcome;
    failure.errors.assign(errors_[index].begin(), errors_[index].end());
    const auto message = messages_[word].limbs();
    if (point_.method == Method::full) failure.message.assign(message.begin(), message.end());
    if (!point_.is_soft()) continue;
    const auto llrs = llrs_.subspan(word * code_.frame_bits(), code_.frame_bits());
    failure.llrs.assign(llrs.begin(), llrs.end());
  }
}

}  // namespace fecsim
