#pragma once

#include <cstdint>

#include "fecsim/core/random.hpp"

namespace fecsim {

/// The number of misses before the next hit, when each trial hits with probability p.
/// The chance of each gap is right to a few parts in 10^9, for any p down to 10^-26.
class Geometric {
 public:
  /// Stands for every gap of this length or more.
  static constexpr std::uint64_t never = std::uint64_t{1} << 62;

  explicit Geometric(double p);

  std::uint64_t draw(Random& random) const {
    return is_one_step() ? from_exponential(random.exponential()) : draw_rare(random);
  }

  /// Whether a gap follows from one exponential, so that a loop may call from_exponential.
  bool is_one_step() const { return block_bits_ == 0; }
  std::uint64_t from_exponential(double exponential) const {
    return static_cast<std::int64_t>(exponential * blocks_per_unit_);
  }
  /// The factor in from_exponential.
  double places_per_unit() const { return blocks_per_unit_; }

 private:
  std::uint64_t draw_rare(Random& random) const;

  double hazard_;            // -ln(1 - p)
  unsigned block_bits_ = 0;  // gaps are counted in blocks of 2^block_bits_ trials
  double blocks_per_unit_;
};

/// 1 - (1 - p)^trials, accurate for tiny p.
double chance_of_any(double p, double trials);

}  // namespace fecsim
