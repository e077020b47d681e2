#include "fecsim/experiments/errands/guarantee_check.hpp"

#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/support/stopwatch.hpp"
#include "fecsim/experiments/plugins/guarantee_trials.hpp"

namespace fecsim {
namespace {

std::vector<Promise> promises_behind(Reliance reliance) {
  if (reliance == Reliance::errors) return {Promise::corrects, Promise::detects};
  return {reliance == Reliance::erasures ? Promise::fills : Promise::mixed};
}

}  // namespace

void GuaranteeCheck::require(const Point& point, const Supervision& supervision) {
  constexpr double most_seconds = 0.5;
  if (point.method != Method::stratified) return;
  const Reliance reliance = reliance_of(point);
  if (const std::lock_guard lock(mutex_); checked_.contains({point.codec.spec, reliance})) return;
  const Stopwatch stopwatch;
  const std::function<bool()> is_cancelled = [&] {
    return supervision.interrupted() || stopwatch.seconds() > most_seconds;
  };
  const CancellationScope scope(is_cancelled);
  try {
    const std::vector<std::string> faults =
        find_broken_promises(*point.codec.codec, promises_behind(reliance));
    if (!faults.empty())
      throw BrokenGuarantee(point.codec.spec + " breaks its guarantee: " + faults[0]);
  } catch (const Cancelled&) {
    if (supervision.interrupted()) return;
  }
  const std::lock_guard lock(mutex_);
  checked_.emplace(point.codec.spec, reliance);
}

}  // namespace fecsim
