#include "fecsim/codecs/algebra/locators/term_planes.hpp"

#include <numeric>

namespace fecsim {

TermPlanes::TermPlanes(const Field& field, std::uint32_t n, std::uint32_t max_degree,
                       std::uint32_t step)
    : field_(field), n_(n), num_logs_(field.order() + field.degree()) {
  while (max_degree_ < max_degree &&
         add_degree(field.reduce(std::int64_t{step} * (max_degree_ + 1))))
    ++max_degree_;
  bytes_.resize(bytes_.size() + overrun);
}

// The factor alpha^growth splits the field into cycles. Each is laid out once and continued for the
// length of a word, in eight copies that start a bit apart.
bool TermPlanes::add_degree(std::uint32_t growth) {
  const std::uint32_t order = field_.order();
  const std::uint32_t cycles = std::gcd(growth, order);
  const std::size_t period = order / cycles;
  const std::size_t run = (period + n_) / 8 + 1;
  const std::size_t first = starts_.size();
  if (bytes_.size() + cycles * run * 8 + (first + num_logs_) * sizeof(starts_[0]) > 32U << 20)
    return false;
  starts_.resize(first + num_logs_);
  // At the last position, a term equals its coefficient.
  const Log last_over_first{field_.reduce(std::int64_t{growth} * (n_ - 1))};
  for (std::uint32_t cycle = 0; cycle < cycles; ++cycle) {
    const std::size_t start = bytes_.size();
    bytes_.resize(start + 8 * run);
    Log value{cycle};
    unsigned window = 0;  // the last eight bits
    for (std::size_t i = 0; i < 8 * run + 7; ++i, value = field_.log_of_product(value, {growth})) {
      const auto place_of = [&](std::size_t bit) { return start + bit % 8 * run + bit / 8; };
      if (i < period)
        starts_[first + field_.log_of_product(value, last_over_first).value] = place_of(i);
      window = window >> 1 | (field_.exp(value) & 1U) << 7;
      if (i >= 7) bytes_[place_of(i - 7)] = window;
    }
  }
  for (std::size_t log = order; log < num_logs_; ++log)
    starts_[first + log] = starts_[first + log - order];
  return true;
}

}  // namespace fecsim
