#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// The values of a term c x^degree at x = 1 / X for every position p of a word, where
/// X = alpha^(step * (n - 1 - p)). From one position to the next they grow by a fixed factor, so
/// they are a slice of a table of powers, and a polynomial is evaluated by adding slices.
class TermSlices {
 public:
  /// A slice can be read this far past position n.
  static constexpr std::size_t overrun = 128;

  /// Covers the degrees from 1 up to `max_degree`, in a field of at most 256 elements.
  TermSlices(const Field& field, std::uint32_t n, std::uint32_t max_degree, std::uint32_t step)
      : elements_(field.order() + 1), powers_(n + overrun) {  // zeros, for a zero coefficient
    for (std::int64_t degree = 1; degree <= max_degree; ++degree)
      add_degree(field, n, field.reduce(step * degree));
  }

  const std::uint8_t* slice(std::size_t degree, Element coefficient) const {
    return &powers_[starts_[(degree - 1) * elements_ + coefficient]];
  }

 private:
  // The factor alpha^growth splits the field into cycles. Each is laid out once, and then continued
  // for the length of a word.
  void add_degree(const Field& field, std::uint32_t n, std::uint32_t growth) {
    const std::uint32_t order = field.order();
    const std::uint32_t cycles = std::gcd(growth, order);
    const std::size_t period = order / cycles;
    const std::size_t run = period + n + overrun;
    const std::size_t first = starts_.size();
    starts_.resize(first + elements_);
    const Log last_over_first = field.log(field.power_of_alpha(std::int64_t{growth} * (n - 1)));
    for (std::uint32_t cycle = 0; cycle < cycles; ++cycle) {
      Log value{cycle};
      for (std::size_t i = 0; i < run; ++i) {
        // At the last position, a term equals its coefficient.
        if (i < period) starts_[first + field.multiply(value, last_over_first)] = powers_.size();
        powers_.push_back(static_cast<std::uint8_t>(field.exp(value)));
        value = field.log_of_product(value, {growth});
      }
    }
  }

  std::size_t elements_;
  std::vector<std::uint8_t> powers_;
  std::vector<std::uint32_t> starts_;  // by degree and coefficient
};

}  // namespace fecsim
