#include "fecsim/results/tables/failures_in_time.hpp"

namespace fecsim {

DerivedFigures failures_in_time(const Record& record, double frames_per_second) {
  const double frames = frames_per_second * 3600 * 1e9;
  const auto scaled = [&](Metric metric) {
    const Estimate rate = estimate(record, metric);
    return Estimate{rate.value * frames, rate.low * frames, rate.high * frames,
                    rate.is_lower_bound};
  };
  return {{"fit", "FIT", scaled(Metric::fer)},
          {"detected_fit", "detected FIT", scaled(Metric::detected_rate)},
          {"silent_fit", "silent FIT", scaled(Metric::silent_rate)}};
}

}  // namespace fecsim
