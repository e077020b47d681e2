#include "fecsim/results/check/finite_length.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fecsim {
namespace {

double normal_tail(double x) {
  return std::erfc(x / std::numbers::sqrt2) / 2;
}

}  // namespace

// The information density is 1 less log2(1 + exp(-LLR)). The trapezoid rule on a smooth integrand
// with Gaussian tails is exact to rounding.
double normal_approximation_fer(double n, double k, double esn0) {
  constexpr int steps = 1000;
  constexpr double step = 0.02;
  const double snr = 2 * esn0;
  double mean = 0;
  double square = 0;
  for (int i = -steps; i <= steps; ++i) {
    const double z = i * step;
    const double llr = 2 * snr + 2 * z * std::sqrt(snr);
    const double loss =
        (std::max(-llr, 0.0) + std::log1p(std::exp(-std::abs(llr)))) / std::numbers::ln2;
    const double weight = step * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    mean += weight * loss;
    square += weight * loss * loss;
  }
  return normal_tail((n * (1 - mean) - k + std::log2(n) / 2) /
                     std::sqrt(n * (square - mean * mean)));
}

double union_bound_fer(std::span<const double> log_weights, double esn0) {
  double sum = 0;
  for (std::size_t weight = 1; weight < log_weights.size(); ++weight) {
    // Where erfc runs out of range, Q(x) < exp(-x^2 / 2) / (x sqrt(2 pi)) is within 0.2%.
    const double x = std::sqrt(2 * esn0 * weight);
    const double log_tail = x < 30 ? std::log(normal_tail(x))
                                   : -x * x / 2 - std::log(x * std::sqrt(2 * std::numbers::pi));
    sum += std::exp(log_weights[weight] + log_tail);
  }
  return sum;
}

}  // namespace fecsim
