#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// Locates one or two binary errors from S1, the sum of their locations X, and Se, the sum of X^e,
/// where e is 3 or -1. Two errors lie at S1 y and S1 (y + 1), with y^e + (y + 1)^e = Se / S1^e, so
/// one table indexed by that ratio gives y. It takes no branch, inversion or search.
class PairLocator {
 public:
  /// Logarithms of locations. A value of the field's order or more means that there is none.
  struct Candidates {
    std::uint32_t single;  // the one error that explains both sums
    std::uint32_t high;    // the two errors that do
    std::uint32_t low;
  };

  PairLocator(const Field& field, int exponent);

  Candidates locate(Element s1, Element se) const {
    const Scale scale = scales_[s1];
    const Offsets offsets = offsets_[field_.log(se).value + scale.inverse_power];
    const std::uint32_t a = wrap(scale.log + offsets.y);
    const std::uint32_t b = wrap(scale.log + offsets.y_plus_one);
    return {scale.log + offsets.single, std::max(a, b), std::min(a, b)};
  }

 private:
  struct Scale {
    std::uint32_t log;
    std::uint32_t inverse_power;  // the logarithm of 1 / S1^e
  };
  struct Offsets {
    std::uint32_t single;
    std::uint32_t y;
    std::uint32_t y_plus_one;
  };

  std::uint32_t wrap(std::uint32_t log) const {
    return log - (order_ & -static_cast<std::uint32_t>(log >= order_));
  }

  const Field& field_;
  std::uint32_t order_;
  std::vector<Scale> scales_;     // by S1
  std::vector<Offsets> offsets_;  // by the logarithm of the ratio, not reduced
};

}  // namespace fecsim
