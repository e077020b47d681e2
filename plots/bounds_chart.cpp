#include "fecsim/plots/bounds_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/plots/gnuplot/sheet.hpp"
#include "fecsim/plots/labels/short_specs.hpp"

namespace fecsim {
namespace {

void add_bound_lines(std::vector<gnuplot::Layer>& layers, const BoundsChart& chart,
                     bool in_terminal) {
  constexpr std::array labels{"Singleton", "Hamming", "Plotkin", "Griesmer",
                              "Gilbert-Varshamov (a code exists)"};
  constexpr std::array dashes{3, 1, 4, 2, 1};
  std::string impossible;
  for (const BoundsChart::Length& length : chart.lengths)
    impossible += fmt::format("{} {}\n", length.n,
                              *std::max_element(length.checks.begin(), length.checks.end() - 1));
  if (!in_terminal)
    layers.push_back(
        {impossible, {"with filledcurves y=0 fs solid 1 noborder", "#ECECEC"}, "no linear code"});
  for (std::size_t bound = all_bounds.size(); bound-- > 0;) {
    std::string data;
    for (const BoundsChart::Length& length : chart.lengths) {
      if (length.checks.at(bound) > 0 || chart.distance == 1)
        data += fmt::format("{} {}\n", length.n, length.checks.at(bound));
    }
    const bool is_promise = all_bounds.at(bound) == Bound::gilbert_varshamov;
    layers.push_back({data,
                      in_terminal
                          ? gnuplot::lettered(std::string_view(".-:~+")[bound], gnuplot::grey)
                          : gnuplot::Look{fmt::format("with lines lw 1.4 dt {}", dashes.at(bound)),
                                          is_promise ? "black" : gnuplot::grey},
                      labels.at(bound)});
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
  using namespace gnuplot;
  const bool in_terminal = canvas.medium == Medium::terminal;
  std::vector<std::string> sweeps(chart.families.size());
  std::ranges::transform(chart.families, sweeps.begin(), &BoundsChart::Family::label);
  const ShortSpecs names = fit_specs(sweeps);
  Plot plot{fmt::format("Linear codes of distance {} over GF({})", chart.distance, chart.q),
            "",
            {},
            names.notes()};
  add_bound_lines(plot.layers, chart, in_terminal);
  std::uint32_t most = chart.lengths.back().checks.back();
  for (std::size_t i = 0; i < chart.families.size(); ++i) {
    std::string data;
    for (const CodeSize code : chart.families[i].codes) {
      data += fmt::format("{} {}\n", code.n, code.n - code.k);
      most = std::max(most, code.n - code.k);
    }
    plot.layers.push_back(
        {data,
         in_terminal ? lettered(letter_of(i), colour_of(i))
                     : Look{fmt::format("with points pt {} ps 0.8", marker_of(i)), colour_of(i)},
         names.labels[i]});
  }
  plot.settings = fmt::format(
      "set logscale x 2\nset format x '%.0f'\nset xrange [{0}:{1}]\nset yrange [0:{2}]\n"
      "set xlabel 'Length n ({3})'\nset ylabel 'Check {3}'\n",
      chart.lengths.front().n / 1.05, chart.lengths.back().n * 1.05, 1.08 * most + 1,
      chart.q == 2 ? "bits" : "symbols");
  return sheet_script({.plots = {plot},
                       .plot_width = 560,
                       .plot_height = 300,
                       .y_digits = std::to_string(most).size()},
                      canvas);
}

}  // namespace fecsim
