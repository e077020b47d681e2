#include "fecsim/plots/circuit_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/plots/gnuplot/sheet.hpp"

namespace fecsim {
namespace {

std::vector<gnuplot::Layer> circuit_layers(const std::vector<CircuitCurve>& curves,
                                           double CircuitCurve::Point::*figure, bool has_legend) {
  using namespace gnuplot;
  std::vector<Layer> layers;
  for (const CircuitCurve& curve : curves) {
    std::vector<CircuitCurve::Point> points = curve.points;
    std::ranges::sort(points, {}, &CircuitCurve::Point::message_bits);
    std::string data;
    for (const auto& point : points)
      data += fmt::format("{} {}\n", point.message_bits, point.*figure);
    const std::string style =
        fmt::format("with linespoints lw 1.6 dt {} pt {} ps 0.7", 1 + curve.line % 5,
                    marker_of(curve.line + 3 * (curve.colour / num_colours)));
    layers.push_back({data, {style, colour_of(curve.colour)}, has_legend ? curve.label : ""});
  }
  return layers;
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
  const gnuplot::Plot delays{
      "Delay (ns)",
      fmt::format(
          "set logscale x 2\nset xrange [{}:{}]\nset xlabel 'Message bits'\nset yrange [0:{}]\n",
          shortest / 1.5, longest * 1.5, slowest * 1.1),
      circuit_layers(curves, &Point::delay_ns, true)};
  const gnuplot::Plot areas{
      "Area (units of the library)",
      fmt::format("set logscale y 10\nset format y '10^{{%T}}'\nset yrange [{}:{}]\n",
                  std::pow(10, std::floor(std::log10(smallest * 0.9))),
                  std::pow(10, std::ceil(std::log10(largest * 1.1)))),
      circuit_layers(curves, &Point::area, false)};
  return gnuplot::sheet_script({.plots = {delays, areas}, .columns = 2}, canvas);
}

}  // namespace fecsim
