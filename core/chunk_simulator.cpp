#include "fecsim/core/chunk_simulator.hpp"

#include <algorithm>
#include <utility>

namespace fecsim {

ChunkSimulator::ChunkSimulator(const Point& point, const ChunkPlan& plan)
    : point_(point), plan_(plan), stream_(point.stream()), judge_(point.code()) {
  if (point.is_sparse()) {
    sparse_decoder_ = point.codec.codec->make_sparse_decoder();
    require_clean_word_to_pass();
  } else {
    round_trip_ = std::make_unique<DenseRoundTrip>(*point.codec.codec);
  }
}

// Error-free frames are counted without a visit, so one is decoded to stand for them all.
void ChunkSimulator::require_clean_word_to_pass() {
  errors_.end_word();
  decoding_.reset(1);
  sparse_decoder_->decode(errors_, decoding_);
  judge_.judge(errors_, decoding_, 0, 1);
  if (judge_.take_tally().frame_errors() != 0) {
    throw std::runtime_error(point_.codec.spec + ": the decoder fails on a word without errors");
  }
}

std::optional<Tally> ChunkSimulator::simulate(FrameRange range,
                                              const std::function<bool()>& cancelled) {
  const std::uint64_t chunk = plan_.chunk_of(range.first);
  const std::uint64_t chunk_end = plan_.first_frame(chunk + 1);
  Random random(point_.seed, stream_, chunk);
  std::uint64_t frame = plan_.first_frame(chunk);
  while (frame < range.last && !cancelled()) {
    const std::uint64_t end = std::min(frame + plan_.frames_per_batch(), chunk_end);
    const Batch batch{
        frame,
        end - frame,
        {std::clamp(range.first, frame, end) - frame, std::min(range.last, end) - frame}};
    if (sparse_decoder_) {
      simulate_sparse(random, batch);
    } else {
      simulate_dense(random, batch);
    }
    frame = end;
  }
  Tally tally = judge_.take_tally();
  tally.failures = std::exchange(failures_, {});
  if (frame < range.last) return std::nullopt;
  return tally;
}

void ChunkSimulator::simulate_sparse(Random& random, const Batch& batch) {
  noise_.clear();
  point_.channel.channel->draw(random, {batch.count, nullptr, batch.first_frame}, noise_);
  const SparseWords& errors = noise_.errors;
  const bool hide_erasures = errors.has_erasures() && !point_.code().takes_erasures;
  if (hide_erasures) forget_erasures(errors, errors_);
  decoding_.reset(errors.size());
  sparse_decoder_->decode(hide_erasures ? errors_ : errors, decoding_);

  const auto words_before = [&frames = noise_.frames](std::uint64_t frame) -> std::size_t {
    return std::lower_bound(frames.begin(), frames.end(), frame) - frames.begin();
  };
  const std::size_t first = words_before(batch.wanted.first);
  const std::size_t last = words_before(batch.wanted.last);
  judge_.count_error_free(batch.wanted.last - batch.wanted.first - (last - first));
  for (const auto [word, outcome] : judge_.judge(errors, decoding_, first, last)) {
    failures_.push_back({batch.first_frame + noise_.frames[word],
                         outcome,
                         {errors[word].begin(), errors[word].end()}});
  }
}

void ChunkSimulator::simulate_dense(Random& random, const Batch& batch) {
  const CodeInfo& code = point_.code();
  const bool random_messages = point_.method == Method::full;
  messages_.reset(batch.count, code.k, code.symbol_bits);
  sent_.reset(batch.count, code.n, code.symbol_bits);
  if (random_messages) {
    random.fill(messages_.limbs());
    messages_.clear_padding();
    point_.codec.codec->encode(messages_, sent_);
  }
  errors_.clear();
  if (point_.is_soft()) {
    draw_soft_errors(random);
  } else {
    draw_hard_errors(random, batch);
  }
  decoding_.reset(batch.count);
  round_trip_->decode(messages_, sent_, errors_, llrs_, decoding_);

  for (const auto [word, outcome] :
       judge_.judge(errors_, decoding_, batch.wanted.first, batch.wanted.last)) {
    FailedFrame failure{
        batch.first_frame + word, outcome, {errors_[word].begin(), errors_[word].end()}};
    const auto message = messages_[word].limbs();
    if (random_messages) failure.message.assign(message.begin(), message.end());
    failures_.push_back(std::move(failure));
  }
}

void ChunkSimulator::draw_hard_errors(Random& random, const Batch& batch) {
  noise_.clear();
  point_.channel.channel->draw(random, {batch.count, &sent_, batch.first_frame}, noise_);
  for (std::size_t hit = 0; hit < noise_.frames.size(); ++hit) {
    while (errors_.size() < noise_.frames[hit]) errors_.end_word();
    errors_.add(noise_.errors[hit]);
  }
  while (errors_.size() < sent_.size()) errors_.end_word();
}

void ChunkSimulator::draw_soft_errors(Random& random) {
  const CodeInfo& code = point_.code();
  llrs_.resize(sent_.size() * code.frame_bits());
  point_.channel.channel->draw_llrs(random, sent_, llrs_);
  const Llr* llr = llrs_.data();
  for (std::size_t word = 0; word < sent_.size(); ++word) {
    for (std::uint32_t position = 0; position < code.n; ++position) {
      unsigned decision = 0;
      std::uint16_t erased = 0;
      for (unsigned bit = 0; bit < code.symbol_bits; ++bit, ++llr) {
        // A coin settles a tie, which would otherwise favour the all-zero word.
        const bool tie = llr->value == 0;
        const bool one = tie ? (random.bits() & 1) != 0 : llr->value < 0;
        decision = decision << 1 | (one ? 1 : 0);
        erased |= tie ? 1 : 0;
      }
      const auto error = static_cast<Symbol>(decision ^ sent_[word][position]);
      if (error != 0 || erased != 0) errors_.add({position, error, erased});
    }
    errors_.end_word();
  }
}

}  // namespace fecsim
