#include "fecsim/plots/circuit_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fecsim {
namespace {

std::string circuit_curve_style(const CircuitCurve& curve, std::size_t index, bool in_terminal) {
  constexpr std::array markers{7, 5, 9, 13, 11, 6, 4, 8, 12};
  constexpr std::size_t num_colours = 7;
  return (in_terminal
              ? fmt::format("with linespoints lt 0 pt '{:c}' ", 'A' + index)
              : fmt::format(
                    "with linespoints lw 1.6 dt {} pt {} ps 0.7 ", 1 + curve.line % 5,
                    markers.at((curve.line + 3 * (curve.colour / num_colours)) % markers.size()))) +
         gnuplot::colour_of(curve.colour);
}

std::string circuit_panel(const std::vector<CircuitCurve>& curves,
                          double CircuitCurve::Point::*figure, bool has_key, bool in_terminal) {
  gnuplot::Layers layers;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    std::vector<CircuitCurve::Point> points = curves[i].points;
    std::ranges::sort(points, {}, &CircuitCurve::Point::message_bits);
    std::string data;
    for (const auto& point : points)
      data += fmt::format("{} {}\n", point.message_bits, point.*figure);
    layers.add(data, circuit_curve_style(curves[i], i, in_terminal),
               has_key ? curves[i].label : "");
  }
  return layers.command();
}

}  // namespace

std::string circuit_chart_script(const std::vector<CircuitCurve>& curves, const Canvas& canvas) {
  using Point = CircuitCurve::Point;
  double shortest = UINT32_MAX, longest = 1, slowest = 0.1, smallest = 1e300, largest = 0;
  for (const CircuitCurve& curve : curves) {
    for (const Point& point : curve.points) {
      shortest = std::min<double>(shortest, point.message_bits);
      longest = std::max<double>(longest, point.message_bits);
      slowest = std::max(slowest, point.delay_ns);
      largest = std::max(largest, point.area);
      if (point.area > 0) smallest = std::min(smallest, point.area);
    }
  }
  if (largest == 0) smallest = largest = 1;
  const bool in_terminal = canvas.medium == Medium::terminal;
  // The panels stand above the key. These are in lines of the terminal, or in points.
  const double key = in_terminal ? 4.0 + curves.size() : 58 + 17.0 * curves.size();
  const double height = key + (in_terminal ? 22 : 310);
  return fmt::format(
      "set encoding utf8\n{terminal}set multiplot\nset bmargin at screen {bottom}\n"
      "set logscale x 2\nset xrange [{left}:{right}]\nset xlabel 'Message bits'\n{grid}"
      "set key at screen 0.08,{key_top} left top Left reverse vertical maxcols 1\n"
      "set lmargin at screen 0.08\nset rmargin at screen 0.48\nset title 'Delay (ns)'\n"
      "set yrange [0:{slowest}]\n{delays}"
      "set lmargin at screen 0.58\nset rmargin at screen 0.98\n"
      "set title 'Area (units of the library)'\nset logscale y 10\nset format y '{format}'\n"
      "set yrange [{smallest}:{largest}]\n{areas}unset multiplot\n",
      fmt::arg("terminal", in_terminal ? gnuplot::text_terminal(canvas, height)
                                       : gnuplot::page_terminal(canvas.medium, 860, height)),
      fmt::arg("bottom", key / height),
      fmt::arg("key_top", (key - (in_terminal ? 3 : 50)) / height),
      fmt::arg("left", shortest / 1.5), fmt::arg("right", longest * 1.5),
      fmt::arg("grid", in_terminal ? "" : "set grid lc rgb '#DDDDDD' lt 1 lw 0.5\n"),
      fmt::arg("slowest", slowest * 1.1), fmt::arg("format", in_terminal ? "1e%T" : "10^{%T}"),
      fmt::arg("smallest", std::pow(10, std::floor(std::log10(smallest * 0.9)))),
      fmt::arg("largest", std::pow(10, std::ceil(std::log10(largest * 1.1)))),
      fmt::arg("delays", circuit_panel(curves, &Point::delay_ns, true, in_terminal)),
      fmt::arg("areas", circuit_panel(curves, &Point::area, false, in_terminal)));
}

}  // namespace fecsim
