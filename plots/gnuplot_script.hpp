#pragma once

#include <cstdint>
#include <string>

#include "fecsim/plots/figure.hpp"

namespace fecsim {

enum class Medium : std::uint8_t { svg, png, pdf, terminal };

struct Canvas {
  Medium medium = Medium::terminal;
  unsigned terminal_columns = 100;
  bool terminal_colour = false;
};

/// A script that writes the figure to standard output. Every label in it stays plain text.
std::string gnuplot_script(const Figure& figure, const Canvas& canvas);

}  // namespace fecsim
