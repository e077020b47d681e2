#pragma once

#include <string>

#include "fecsim/plots/rate_chart.hpp"

namespace fecsim {

/// By the extension. Throws InputError for any but .svg, .png and .pdf.
Medium medium_of(const std::string& path);

/// The bytes of the picture, from gnuplot.
std::string run_gnuplot(const std::string& script, Medium medium);
inline std::string render(const Figure& figure, const Canvas& canvas) {
  return run_gnuplot(rate_chart_script(figure, canvas), canvas.medium);
}

}  // namespace fecsim
