#pragma once

#include <algorithm>
#include <numeric>

#include "fecsim/core/channel.hpp"

namespace fecsim {

/// Of all greater weights together. For a weight past the law's list, it is an upper bound.
inline double chance_above(const WeightLaw& law, std::size_t weight) {
  const auto first = law.chances.begin() + std::min(weight + 1, law.chances.size());
  return std::accumulate(first, law.chances.end(), law.beyond);
}

}  // namespace fecsim
