#include "fecsim/core/engine.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/core/chunk_simulator.hpp"
#include "fecsim/core/stopwatch.hpp"

namespace fecsim {
namespace {

class PointRun {
 public:
  PointRun(const Point& point, const StopRule& rule, Progress progress,
           const Supervision& supervision)
      : point_(point),
        rule_(rule.or_default()),
        supervision_(supervision),
        plan_(point),
        earlier_seconds_(progress.seconds),
        next_frame_(progress.tally.frames()),
        progress_(std::move(progress)) {}

  Progress finish(Workers& workers) {
    progress_.stopped_by = "running";
    if (check_rule()) return std::move(progress_);
    simulators_.resize(workers.size());
    workers.run([this] { return deal(); });
    progress_.seconds = seconds();
    if (progress_.stopped_by == "running" && !check_rule()) progress_.stopped_by = "interrupted";
    return std::move(progress_);
  }

 private:
  double seconds() const { return earlier_seconds_ + stopwatch_.seconds(); }

  bool check_rule() {
    const std::uint64_t frames = progress_.tally.frames();
    const bool at_chunk_end = plan_.first_frame(plan_.chunk_of(frames)) == frames;
    const auto reason = rule_.reason_to_stop(progress_.tally, progress_.seconds, at_chunk_end);
    if (reason) progress_.stopped_by = *reason;
    return reason.has_value();
  }

  // A time limit spares the first chunk, so that every point has some frames to show.
  bool is_unwanted(FrameRange range) const {
    return closed_ || supervision_.interrupted() ||
           (range.first != 0 && seconds() >= rule_.max_seconds.value_or(HUGE_VAL));
  }

  Workers::Job deal() {
    const std::uint64_t chunk_end = plan_.first_frame(plan_.chunk_of(next_frame_) + 1);
    const FrameRange range{next_frame_,
                           std::min(chunk_end, rule_.max_frames.value_or(frame_limit))};
    if (range.first >= range.last || is_unwanted(range)) return {};
    next_frame_ = range.last;
    return [this, range](unsigned thread) -> Workers::Delivery {
      std::unique_ptr<ChunkSimulator>& simulator = simulators_[thread];
      if (!simulator) simulator = std::make_unique<ChunkSimulator>(point_, plan_);
      return [this, tally = simulator->simulate(range, [&] { return is_unwanted(range); })] {
        accept(tally);
      };
    };
  }

  // Chunks arrive in order. Nothing after a gap or after the stop counts, even if it is finished.
  void accept(const std::optional<Tally>& tally) {
    if (!tally) closed_ = true;
    if (closed_) return;
    progress_.tally += *tally;
    progress_.seconds = seconds();
    if (check_rule()) {
      closed_ = true;
    } else if (supervision_.on_progress) {
      supervision_.on_progress(progress_);
    }
  }

  const Point& point_;
  const StopRule rule_;
  const Supervision& supervision_;
  const ChunkPlan plan_;
  const Stopwatch stopwatch_;
  const double earlier_seconds_;
  std::uint64_t next_frame_;
  Progress progress_;
  std::atomic<bool> closed_ = false;
  std::vector<std::unique_ptr<ChunkSimulator>> simulators_;  // by thread
};

}  // namespace

Progress simulate(const Point& point, const StopRule& rule, Workers& workers, Progress progress,
                  const Supervision& supervision) {
  return PointRun(point, rule, std::move(progress), supervision).finish(workers);
}

}  // namespace fecsim
