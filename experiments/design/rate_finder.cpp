#include "fecsim/experiments/design/rate_finder.hpp"
#include "fecsim/core/noise/weight_tails.hpp"

#include <array>
#include <atomic>
#include <cmath>

namespace fecsim {
namespace {

/// Sampling looks at its interval again and again, so it ends early only on a far wider one.
constexpr double early_tail = 1e-5;
/// So many errors give a rate to 2%.
constexpr std::uint64_t enough_errors = 10'000;

KnownRate exactly(double rate) {
  return {{rate, rate, rate}};
}

std::optional<double> chance_of_more_than_detected(const Point& point) {
  const std::optional<WeightLaw> law = point.channel.channel->weight_law(true);
  if (!law) return std::nullopt;
  return std::min(chance_above(*law, point.code().detects), 1.0);
}

}  // namespace

std::string_view to_string(KnownRate::Basis basis) {
  constexpr std::array names{"exact", "stratified", "bound"};
  return names.at(static_cast<std::size_t>(basis));
}

Point RateFinder::make_point_of(const std::string& codec) const {
  Point point = make_point(registry_, remake_codec(registry_, codec), channel_, std::nullopt, 1);
  if (!point.can_be_stratified()) {
    throw InputError(point.channel.spec +
                     " has no law of its error weights, which exact and stratified rates need");
  }
  point.method = Method::stratified;
  return point;
}

KnownRate RateFinder::frame_error_rate(const Point& point, double target) {
  const std::optional<double> exact = theory_.rate(point.codec.spec, channel_, Metric::fer);
  return exact ? exactly(*exact) : sample(point, Metric::fer, target);
}

KnownRate RateFinder::silent_rate(const Point& point, std::optional<double> target) {
  const std::optional<double> bound = chance_of_more_than_detected(point);
  const double most = bound.value_or(1);
  if (most == 0) return exactly(0);
  if (const auto exact = theory_.rate(point.codec.spec, channel_, Metric::silent_rate))
    return exactly(*exact);
  const SilentTheory known = theory_.silent_theory(point).value_or(SilentTheory());
  if (const double proven = known.miscorrected + known.undetected;
      known.basis == SilentTheory::Basis::bound && proven < most && proven <= target.value_or(1))
    return {{NAN, 0, proven}, KnownRate::Basis::bound};
  // Even without one silent failure, the sample could not show a smaller share than this.
  const bool can_be_shown =
      target &&
      (!bound || most * 4 <= *target * static_cast<double>(frames_to_spend(point.code())));
  if (!can_be_shown || most <= *target) return {{NAN, 0, most}, KnownRate::Basis::bound};
  return sample(point, Metric::silent_rate, *target);
}

std::uint64_t RateFinder::frames_to_spend(const CodeInfo& code) const {
  const std::uint64_t t = code.corrects;
  return std::max<std::uint64_t>(effort_ / (64 + (t + 1) * (t + 16 + code.n / 64)), 4096);
}

KnownRate RateFinder::sample(const Point& point, Metric metric, double target) {
  StopRule rule{.max_frames = frames_to_spend(point.code())};
  (metric == Metric::fer ? rule.frame_errors : rule.silent) = enough_errors;
  std::atomic<bool> is_settled = false;
  const auto look = [&](const Progress& progress) {
    const Estimate rate = estimate_stratified(progress.strata, metric, 1, early_tail);
    is_settled = rate.high <= target || rate.low > target;
  };
  const Strata strata = measurer_.measure(point, rule, Progress(), {look, &is_settled}).strata;
  Estimate rate = estimate_stratified(strata, metric);
  if (omits_too_much(strata, metric)) rate.value = NAN;
  return {rate, KnownRate::Basis::stratified};
}

}  // namespace fecsim
