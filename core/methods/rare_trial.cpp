#include "fecsim/core/methods/rare_trial.hpp"

#include <algorithm>

#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/methods/dense_trial.hpp"
#include "fecsim/core/methods/rare/search.hpp"
#include "fecsim/core/support/stopwatch.hpp"

namespace fecsim {
namespace {

/// Stands in for the channel of one thread, and keeps the noise of the last batch.
class MixtureChannel final : public Channel {
 public:
  MixtureChannel(const Point& point, const Mixture& mixture, NoiseFrames& drawn)
      : Channel(point.channel.channel->info()),
        mixture_(mixture),
        symbol_bits_(point.code().symbol_bits),
        drawn_(drawn) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    draw_frames(random, sent.count);
    for (std::size_t frame = 0; frame < sent.count; ++frame) {
      const std::span<const float> z = drawn_[frame];
      for (std::uint32_t bit = 0; bit < z.size(); ++bit) {
        if (z[bit] != 0) noise.flip_bit(bit, symbol_bits_);
      }
      noise.end_frame(frame);
    }
  }
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    draw_frames(random, sent.size());
    std::ranges::transform(drawn_.all(), llrs.begin(),
                           [noise = mixture_.noise()](float z) { return noise.llr(z); });
  }

 private:
  void draw_frames(Random& random, std::size_t count) const {
    drawn_.resize(count);
    for (std::size_t frame = 0; frame < count; ++frame) mixture_.draw(random, drawn_[frame]);
  }

  const Mixture& mixture_;
  unsigned symbol_bits_;
  NoiseFrames& drawn_;
};

/// The trial of `pattern`, on noise from the mixture.
class RareTrial final : public Trial {
 public:
  RareTrial(const Point& point, std::shared_ptr<const RarePlan> plan)
      : plan_(std::move(plan)),
        drawn_(0, point.code().frame_bits()),
        point_{point.codec,
               {std::make_shared<MixtureChannel>(point, plan_->mixture, drawn_), {}, {}, {}},
               Method::pattern},
        trial_(point_),
        one_judge_(point.code()) {}

  void run(Random& random, const Batch& batch, Judge& judge,
           std::vector<FailedFrame>& failures) override {
    trial_.run(random, batch, judge, failures);
    if (batch.wanted.first == batch.wanted.last) return;
    NoiseFrames failed(0, point_.code().frame_bits());
    std::vector<Tally> tallies;
    trial_.judge_failures_singly(one_judge_, [&](std::size_t frame, Tally tally) {
      failed.append(drawn_[frame]);
      tallies.push_back(std::move(tally));
    });
    WeightedTally weighted = plan_->checks_for(batch.wanted.last - batch.wanted.first);
    const std::vector<Mixture::Weight> weights = plan_->mixture.weigh(failed);
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      const Tally& tally = tallies[i];
      note_weight(weighted, weights[i]);
      const auto [correct, detected, miscorrected, undetected] = tally.outcomes.counts;
      const std::array events{detected,
                              miscorrected,
                              undetected,
                              tally.bit_errors.frames,
                              tally.bit_errors.sum,
                              tally.word_errors.sum};
      for (std::size_t kind = 0; kind < events.size(); ++kind)
        weighted.counts[kind].add_frame(weights[i].exact * static_cast<double>(events[kind]));
    }
    judge.count_weighted(weighted);
  }

 private:
  std::shared_ptr<const RarePlan> plan_;
  NoiseFrames drawn_;
  Point point_;
  DenseTrial trial_;
  Judge one_judge_;
};

}  // namespace

std::optional<Point> with_rare_plan(Point point, Workers& workers,
                                    const Supervision& supervision) try {
  Laboratory laboratory(point, workers, supervision);
  point.start_trial = [plan = std::make_shared<const RarePlan>(plan_rare_sampling(laboratory))](
                          const Point& own) { return std::make_unique<RareTrial>(own, plan); };
  return point;
} catch (const Cancelled&) {
  return std::nullopt;
}

Progress measure_rare(const Point& point, const StopRule& rule, Workers& workers, Progress progress,
                      const Supervision& supervision) {
  const bool is_at_chunk_end = ChunkPlan(point).starts_chunk(progress.end_frame);
  if (const auto reason =
          rule.or_default()
              .share(point.shard.count)
              .reason_to_stop(progress.tally, progress.end_frame,
                              progress.seconds - progress.search_seconds, is_at_chunk_end)) {
    progress.stopped_by = *reason;
    return progress;
  }
  if (supervision.on_progress) supervision.on_progress(progress);
  const Stopwatch stopwatch;
  const std::optional<Point> planned = with_rare_plan(point, workers, supervision);
  if (!planned) {
    progress.stopped_by = "interrupted";
    return progress;
  }
  progress.seconds -= progress.search_seconds;
  progress.search_seconds += stopwatch.seconds();
  const auto with_search = [](Progress sampled) {
    sampled.seconds += sampled.search_seconds;
    return sampled;
  };
  Supervision sampling = supervision;
  if (supervision.on_progress)
    sampling.on_progress = [&](const Progress& now) { supervision.on_progress(with_search(now)); };
  return with_search(simulate(*planned, rule, workers, std::move(progress), sampling));
}

}  // namespace fecsim
