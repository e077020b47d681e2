#pragma once

#include <array>

#include "fecsim/codecs/linear/distance_bounds.hpp"
#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

/// The checks that a distance takes, against the length.
struct BoundsChart {
  struct Length {
    std::uint32_t n = 0;
    std::array<std::uint32_t, all_bounds.size()> checks{};  // by Bound
  };
  struct Family {
    std::string label;
    std::vector<CodeSize> codes{};
  };

  Length at(std::uint32_t n) const;
  /// Takes the lengths from `first` to `last`: all if they are few, and else evenly on a log scale.
  void span_lengths(std::uint32_t first, std::uint32_t last);

  std::uint32_t distance = 0;
  std::uint32_t q = 2;
  std::vector<Length> lengths{};
  std::vector<Family> families{};
};

std::string bounds_chart_script(const BoundsChart& chart, const Canvas& canvas);

}  // namespace fecsim
