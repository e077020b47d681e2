#include "fecsim/core/statistics/weighted_rates.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/core/statistics/weighted_sum.hpp"

namespace fecsim {
namespace {

constexpr double least_effective_size = 50;
constexpr double most_largest_share = 0.1;
constexpr double most_unseen_share = 0.15;
/// Once the frame error rate is sound, the rates of its parts need less.
constexpr double least_effective_size_of_part = 10;

/// The last digits of a sum depend on how shards and ranks divided its frames.
double without_last_digits(double sum) {
  int exponent = 0;
  const double digits = std::round(0x1p24 * std::frexp(sum, &exponent));
  return std::ldexp(digits, exponent - 24);
}

WeightedCount add_up_events(const WeightedTally& tally, Metric metric) {
  using enum WeightedTally::Kind;
  if (metric == Metric::ber) return tally.counts[bits];
  if (metric == Metric::word_error_rate) return tally.counts[words];
  if (metric == Metric::message_error_rate) return tally.counts[messages];
  WeightedCount events;
  const bool is_all = metric == Metric::fer;
  const bool is_silent = is_all || metric == Metric::silent_rate;
  if (is_all || metric == Metric::detected_rate) events += tally.counts[detected];
  if (is_silent || metric == Metric::miscorrection_rate) events += tally.counts[miscorrected];
  if (is_silent || metric == Metric::undetected_rate) events += tally.counts[undetected];
  return events;
}

WeightedCount weighted_events(const WeightedTally& tally, Metric metric) {
  const auto [frames, sum, norm, largest] = add_up_events(tally, metric);
  return {frames, without_last_digits(sum), without_last_digits(norm),
          without_last_digits(largest)};
}

/// `unseen` is the most that one more frame is taken to add.
Estimate interval_of(const WeightedCount& events, double unseen, double scale, double tail) {
  WeightedSum sum;
  if (events.norm > 0) sum.add(events.norm, events.sum / events.norm, 1, 0);
  sum.add(unseen, 0, 0, 1);
  return {static_cast<double>(sum.sum() / scale),
          static_cast<double>((sum.sum() - sum.room_below(tail)) / scale),
          static_cast<double>((sum.sum() + sum.room_above(tail)) / scale)};
}

/// Of the `count` largest weights, where each is taken to lie in the middle of its band.
double sum_of_largest(const WeightBands& bands, double count) {
  double sum = 0;
  for (auto band = bands.rbegin(); band != bands.rend() && count > 0; ++band) {
    const double members = band->sum / std::ldexp(0.72, static_cast<int>(band->exponent));
    sum += band->sum * std::min(count / members, 1.0);
    count -= members;
  }
  return sum;
}

/// Under a power law, each decade of ranks holds a fixed multiple of the one after it. This goes on
/// from ranks 1000 to 10 for three decades past the largest weight. No weight can exceed what the
/// share of plain noise allows.
double extrapolate_tail(const WeightBands& bands, std::uint64_t failures) {
  const auto ranks = static_cast<double>(std::min<std::uint64_t>(failures, 1000));
  const double upper = sum_of_largest(bands, ranks / 10) - sum_of_largest(bands, ranks / 100);
  const double lower = sum_of_largest(bands, ranks) - sum_of_largest(bands, ranks / 10);
  const double ratio = upper < lower ? upper / lower : 1;
  double unseen = 0;
  double decade = upper * ratio;
  for (const double frames : {0.9, 0.09, 0.009})
    unseen += std::min(decade *= ratio, frames / WeightedTally::plain_share);
  return unseen;
}

}  // namespace

RareDiagnostics diagnose(const Tally& tally) {
  const WeightedCount errors = weighted_events(tally.weighted, Metric::fer);
  double unseen = extrapolate_tail(tally.weighted.bands, errors.frames);
  // One frame of such a weight would double the variance.
  for (const auto [exponent, sum] : tally.weighted.doubts) {
    if (std::ldexp(1.0, static_cast<int>(exponent)) > errors.norm) unseen += sum;
  }
  unseen = without_last_digits(unseen);
  const auto frames = static_cast<double>(std::max<std::uint64_t>(tally.frames(), 1));
  const double splitting = without_last_digits(tally.weighted.splitting_fer) / frames;
  return {errors.effective_size(), errors.largest_share(), unseen / frames,
          splitting > 0 ? splitting : NAN,
          errors.effective_size() >= least_effective_size &&
              errors.largest_share() <= most_largest_share &&
              unseen <= most_unseen_share * errors.sum};
}

Estimate estimate_weighted(const Tally& tally, Metric metric, std::uint64_t units, double tail) {
  const RareDiagnostics diagnostics = diagnose(tally);
  const WeightedCount events = weighted_events(tally.weighted, metric);
  const auto frames = static_cast<double>(std::max<std::uint64_t>(tally.frames(), 1));
  const double scale = frames * static_cast<double>(units);
  if (!diagnostics.is_sound) {
    const Estimate rate =
        interval_of(events, static_cast<double>(units) / WeightedTally::plain_share, scale, tail);
    return {NAN, std::min(rate.low, 1.0), std::min(rate.high, 1.0), rate.low > 0};
  }
  // An unseen failure is taken to have the mean number of errors.
  const double errors_each =
      units == 1 ? 1 : events.sum / weighted_events(tally.weighted, Metric::fer).sum;
  const double unseen = diagnostics.unseen_chance * errors_each / static_cast<double>(units);
  Estimate rate = interval_of(events, events.largest, scale, tail);
  rate.high += unseen;
  if (events.effective_size() < least_effective_size_of_part || unseen > rate.value) {
    const double most = estimate_weighted(tally, Metric::fer, 1, tail).high;
    return {NAN, std::min(rate.low, most), most};
  }
  return {std::min(rate.value, 1.0), std::min(rate.low, 1.0), std::min(rate.high, 1.0)};
}

bool is_as_sure_as(const Tally& tally, Metric metric, std::uint64_t errors) {
  const auto wanted = static_cast<double>(errors);
  if (weighted_events(tally.weighted, metric).effective_size() < wanted) return false;
  const Estimate rate = estimate_weighted(tally, metric);
  return rate.high <= rate.value * (1 + 1.96 / std::sqrt(wanted));
}

}  // namespace fecsim
