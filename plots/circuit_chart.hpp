#pragma once

#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

inline constexpr std::size_t max_circuit_curves = 26;

/// Circuits that differ only in size.
struct CircuitCurve {
  struct Point {
    std::uint32_t message_bits = 0;
    double delay_ns = 0;
    double area = 0;
  };

  std::string label;
  /// Curves of one code share a colour, and those of one form and part a kind of line.
  std::size_t colour = 0;
  std::size_t line = 0;
  std::vector<Point> points{};
};

/// Delay and area against the message length, side by side.
std::string circuit_chart_script(const std::vector<CircuitCurve>& curves, const Canvas& canvas);

}  // namespace fecsim
