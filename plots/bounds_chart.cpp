#include "fecsim/plots/bounds_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fecsim {
namespace {

void add_bound_lines(gnuplot::Layers& layers, const BoundsChart& chart, bool in_terminal) {
  constexpr std::array labels{"Singleton", "Hamming", "Plotkin", "Griesmer",
                              "Gilbert-Varshamov (a code exists)"};
  constexpr std::array dashes{3, 1, 4, 2, 1};
  std::string impossible;
  for (const BoundsChart::Length& length : chart.lengths)
    impossible += fmt::format("{} {}\n", length.n,
                              *std::max_element(length.checks.begin(), length.checks.end() - 1));
  if (!in_terminal)
    layers.add(impossible, "with filledcurves y=0 fs solid 1 noborder lc rgb '#ECECEC'",
               "no linear code");
  for (std::size_t bound = all_bounds.size(); bound-- > 0;) {
    std::string data;
    for (const BoundsChart::Length& length : chart.lengths) {
      if (length.checks.at(bound) > 0 || chart.distance == 1)
        data += fmt::format("{} {}\n", length.n, length.checks.at(bound));
    }
    const bool is_promise = all_bounds.at(bound) == Bound::gilbert_varshamov;
    layers.add(data,
               in_terminal ? fmt::format("with points pt '{}'", std::string_view(".-:~+")[bound])
                           : fmt::format("with lines lw 1.4 dt {} lc rgb '{}'", dashes.at(bound),
                                         is_promise ? "#000000" : gnuplot::grey),
               labels.at(bound));
  }
}

}  // namespace

BoundsChart::Length BoundsChart::at(std::uint32_t n) const {
  Length length{n};
  for (std::size_t i = 0; i < all_bounds.size(); ++i)
    length.checks.at(i) = fewest_checks(all_bounds.at(i), n, q, distance);
  return length;
}

void BoundsChart::span_lengths(std::uint32_t first, std::uint32_t last) {
  constexpr std::uint32_t steps = 512;
  const double growth = last - first <= 2 * steps ? 1 : std::pow(1.0 * last / first, 1.0 / steps);
  for (std::uint32_t n = first; n < last;
       n = std::max(n + 1, static_cast<std::uint32_t>(n * growth)))
    lengths.push_back(at(n));
  lengths.push_back(at(last));
}

std::string bounds_chart_script(const BoundsChart& chart, const Canvas& canvas) {
  constexpr std::array markers{7, 5, 9, 13, 11, 6, 4, 8, 12};
  const bool in_terminal = canvas.medium == Medium::terminal;
  gnuplot::Layers layers;
  add_bound_lines(layers, chart, in_terminal);
  std::uint32_t most = chart.lengths.back().checks.back();
  for (std::size_t i = 0; i < chart.families.size(); ++i) {
    std::string data;
    for (const CodeSize code : chart.families[i].codes) {
      data += fmt::format("{} {}\n", code.n, code.n - code.k);
      most = std::max(most, code.n - code.k);
    }
    layers.add(
        data,
        (in_terminal ? fmt::format("with points pt '{:c}' ", 'A' + i % 26)
                     : fmt::format("with points pt {} ps 0.8 ", markers.at(i % markers.size()))) +
            gnuplot::colour_of(i),
        chart.families[i].label);
  }
  const char* unit = chart.q == 2 ? "bits" : "symbols";
  return fmt::format(
      "set encoding utf8\n{terminal}set title 'Linear codes of distance {distance} over GF({q})'\n"
      "set logscale x 2\nset format x '%.0f'\nset xrange [{left}:{right}]\nset yrange [0:{top}]\n"
      "set xlabel 'Length n ({unit})'\nset ylabel 'Check {unit}'\n{grid}"
      "set key below Left reverse vertical maxcols 1 height 1\n{layers}",
      fmt::arg("terminal", in_terminal
                               ? gnuplot::text_terminal(canvas, 32 + chart.families.size())
                               : gnuplot::page_terminal(canvas.medium, 680,
                                                        480 + 17.0 * chart.families.size())),
      fmt::arg("distance", chart.distance), fmt::arg("q", chart.q),
      fmt::arg("left", chart.lengths.front().n / 1.05),
      fmt::arg("right", chart.lengths.back().n * 1.05), fmt::arg("top", 1.08 * most + 1),
      fmt::arg("unit", unit),
      fmt::arg("grid", in_terminal ? "" : "set grid lc rgb '#DDDDDD' lt 1 lw 0.3\n"),
      fmt::arg("layers", layers.command()));
}

}  // namespace fecsim
