#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// The values of a term c x^degree at x = 1 / X for every position p of a word, where
/// X = alpha^(step * (n - 1 - p)). From one position to the next they grow by a fixed factor, so
/// they are a slice of a table of powers, and a polynomial is evaluated by adding slices.
template <typename Lane>
class TermSlices {
 public:
  /// A slice can be read this far past position n.
  static constexpr std::size_t overrun = 128;

  /// Covers the degrees from 1 up to `max_degree`, or as many of them as fit 32 MiB.
  TermSlices(const Field& field, std::uint32_t n, std::uint32_t max_degree, std::uint32_t step)
      : elements_(field.order() + 1), powers_(n + overrun) {  // zeros, for a zero coefficient
    while (max_degree_ < max_degree &&
           add_degree(field, n, field.reduce(std::int64_t{step} * (max_degree_ + 1)))) {
      ++max_degree_;
    }
  }

  std::uint32_t max_degree() const { return max_degree_; }
  const Lane* slice(std::size_t degree, Element coefficient) const {
    return &powers_[starts_[(degree - 1) * elements_ + coefficient]];
  }

 private:
  // The factor alpha^growth splits the field into cycles. Each is laid out once, and then continued
  // for the length of a word.
  bool add_degree(const Field& field, std::uint32_t n, std::uint32_t growth) {
    const std::uint32_t order = field.order();
    const std::uint32_t cycles = std::gcd(growth, order);
    const std::size_t period = order / cycles;
    const std::size_t run = period + n + overrun;
    const std::size_t first = starts_.size();
    if ((powers_.size() + cycles * run) * sizeof(Lane) + (first + elements_) * sizeof(starts_[0]) >
        32U << 20) {
      return false;
    }
    starts_.resize(first + elements_);
    const Log last_over_first = field.log(field.power_of_alpha(std::int64_t{growth} * (n - 1)));
    for (std::uint32_t cycle = 0; cycle < cycles; ++cycle) {
      Log value{cycle};
      for (std::size_t i = 0; i < run; ++i) {
        // At the last position, a term equals its coefficient.
        if (i < period) starts_[first + field.multiply(value, last_over_first)] = powers_.size();
        powers_.push_back(static_cast<Lane>(field.exp(value)));
        value.value += growth - (value.value + growth >= order ? order : 0);
      }
    }
    return true;
  }

  std::size_t elements_;
  std::uint32_t max_degree_ = 0;
  std::vector<Lane> powers_;
  std::vector<std::uint32_t> starts_;  // by degree and coefficient
};

}  // namespace fecsim
