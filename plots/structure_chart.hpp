#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

struct DrawnStructure {
  std::string title;
  std::vector<std::uint32_t> bits;
  /// For each check, the places in `bits` of its bits.
  std::vector<std::vector<std::uint32_t>> checks;
};

/// A panel for each: its bits, and their checks, of which the unsatisfied ones stand out.
std::string structure_chart_script(const std::string& title,
                                   const std::vector<DrawnStructure>& structures,
                                   const Canvas& canvas);

}  // namespace fecsim
