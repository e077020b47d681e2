#pragma once

#include <string>

#include "fecsim/plots/figure.hpp"
#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

/// A script that writes the figure to standard output. Every label in it stays plain text.
std::string rate_chart_script(const Figure& figure, const Canvas& canvas);

}  // namespace fecsim
