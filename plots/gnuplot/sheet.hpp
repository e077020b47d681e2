#pragma once

#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim::gnuplot {

/// Plots in a grid, each with its title above and its legend below. A terminal shows them in turn,
/// without the heading.
struct Sheet {
  std::string heading{};
  std::vector<Plot> plots{};
  std::size_t columns = 1;
  /// Within the axes, in points. Long labels widen a narrow plot.
  double plot_width = 332;
  double plot_height = 270;
  std::size_t terminal_lines = 24;
  bool has_axes = true;
  /// The width of the longest number along y.
  std::size_t y_digits = 2;
};

/// The script that draws it. All text is wrapped and placed here, since gnuplot's own legend drops
/// entries when they are many or long, and its titles run off the page.
std::string sheet_script(const Sheet& sheet, const Canvas& canvas);

}  // namespace fecsim::gnuplot
