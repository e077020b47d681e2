#include "fecsim/core/engine/engine.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "fecsim/core/support/stopwatch.hpp"

namespace fecsim {
namespace {

/// The first chunk may pass a time limit by this much, so that a point has some frames to show.
constexpr double first_chunk_grace_seconds = 1;

class PointRun final : public ChunkExchange {
 public:
  PointRun(const Point& point, const StopRule& rule, Progress progress,
           const Supervision& supervision)
      : point_(point),
        rule_(rule.or_default().share(point.shard.count)),
        supervision_(supervision),
        plan_(point),
        last_frame_(rule_.max_frames.value_or(frame_limit)),
        earlier_seconds_(progress.tally.frames() > 0 ? progress.seconds : 0),
        progress_(std::move(progress)) {}

  Progress finish(Workers& workers) {
    progress_.stopped_by = "running";
    first_frame_ = next_frame_ = progress_.end_frame = own_frame_from(progress_.end_frame);
    has_frames_ = progress_.tally.frames() > 0;
    if (check_rule()) return std::move(progress_);
    workers.run(point_, plan_, *this);
    progress_.seconds = seconds();
    if (progress_.stopped_by == "running" && !check_rule()) {
      progress_.stopped_by = supervision_.interrupted() ? "interrupted" : "max_seconds";
    }
    return std::move(progress_);
  }

  std::optional<FrameRange> deal() override {
    const std::lock_guard lock(mutex_);
    if (next_frame_ >= last_frame_) return std::nullopt;
    const FrameRange range{
        next_frame_, std::min(plan_.first_frame(plan_.chunk_of(next_frame_) + 1), last_frame_)};
    if (is_unwanted(range)) return std::nullopt;
    next_frame_ = own_frame_from(range.last);
    return range;
  }

  bool is_unwanted(FrameRange range) const override {
    const bool is_first = !has_frames_ && range.first == first_frame_;
    return closed_ || supervision_.interrupted() ||
           seconds() >=
               rule_.max_seconds.value_or(HUGE_VAL) + (is_first ? first_chunk_grace_seconds : 0);
  }

  // Chunks count in order. Nothing after a gap or after the stop counts, even if it is finished.
  void accept(FrameRange range, std::optional<Tally> tally) override {
    const std::lock_guard lock(mutex_);
    if (range.first == range.last) closed_ = true;
    finished_.emplace(range.first, Finished{range.last, std::move(tally)});
    while (!closed_ && !finished_.empty() && finished_.begin()->first == progress_.end_frame) {
      const Finished next = std::move(finished_.extract(finished_.begin()).mapped());
      closed_ = !next.tally || !add(next);
    }
  }

  bool is_closed() const override { return closed_ || is_unwanted({first_frame_, first_frame_}); }

 private:
  struct Finished {
    std::uint64_t end_frame;
    std::optional<Tally> tally;
  };

  double seconds() const { return earlier_seconds_ + stopwatch_.seconds(); }

  /// Skips the chunks of other shards, but not past the limit.
  std::uint64_t own_frame_from(std::uint64_t frame) const {
    const auto [index, count] = point_.shard;
    const std::uint64_t chunk = plan_.chunk_of(frame);
    const std::uint64_t own = chunk + (index + count - chunk % count) % count;
    if (own == chunk || frame >= last_frame_) return frame;
    return own > plan_.chunk_of(last_frame_) ? last_frame_ : plan_.first_frame(own);
  }

  /// Whether the point goes on.
  bool add(const Finished& chunk) {
    progress_.tally += *chunk.tally;
    progress_.end_frame = own_frame_from(chunk.end_frame);
    progress_.seconds = seconds();
    has_frames_ = true;
    if (check_rule()) return false;
    if (supervision_.on_progress) supervision_.on_progress(progress_);
    return true;
  }

  bool check_rule() {
    const std::uint64_t end = progress_.end_frame;
    const auto reason =
        rule_.reason_to_stop(progress_.tally, end, progress_.seconds, plan_.starts_chunk(end));
    if (reason) progress_.stopped_by = *reason;
    return reason.has_value();
  }

  const Point& point_;
  const StopRule rule_;
  const Supervision& supervision_;
  const ChunkPlan plan_;
  const std::uint64_t last_frame_;
  const Stopwatch stopwatch_;
  const double earlier_seconds_;
  std::uint64_t first_frame_ = 0;
  std::atomic<bool> has_frames_ = false;
  std::atomic<bool> closed_ = false;

  std::mutex mutex_;
  std::uint64_t next_frame_ = 0;
  Progress progress_;
  std::map<std::uint64_t, Finished> finished_;  // by first frame; they wait for earlier chunks
};

}  // namespace

Progress simulate(const Point& point, const StopRule& rule, Workers& workers, Progress progress,
                  const Supervision& supervision) {
  return PointRun(point, rule, std::move(progress), supervision).finish(workers);
}

}  // namespace fecsim
