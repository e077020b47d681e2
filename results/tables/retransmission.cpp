#include "fecsim/results/tables/retransmission.hpp"

#include <algorithm>
#include <cmath>

namespace fecsim {

DerivedFigures retransmission_figures(const Record& record, double round_trip) {
  const Estimate detected = estimate(record, Metric::detected_rate);
  Estimate accepted{1 - detected.value, 1 - detected.high, 1 - detected.low};
  // Weights that were left out hardly move a rate near 1, but may be all that it leaves.
  if (record.is_stratified() && record.progress.strata.omitted_chance > accepted.value / 100)
    accepted.value = NAN;
  const auto throughput = [&](const auto& share_of) {
    const double rate = 1.0 * record.k / record.n;
    return Estimate{rate * share_of(accepted.value), rate * share_of(accepted.low),
                    rate * share_of(accepted.high)};
  };
  const Estimate silent = estimate(record, Metric::silent_rate);
  const Estimate residual{accepted.value > 0 ? silent.value / accepted.value : NAN,
                          accepted.high > 0 ? silent.low / accepted.high : 0,
                          silent.high < accepted.low ? silent.high / accepted.low : 1};
  return {{"stop_and_wait", "stop-and-wait", throughput([&](double p) { return p / round_trip; })},
          {"go_back_n", "go-back-N",
           throughput([&](double p) { return p / (p + round_trip * (1 - p)); })},
          {"selective_repeat", "selective", throughput([](double p) { return p; })},
          {"residual_error_rate", "residual", residual}};
}

}  // namespace fecsim
