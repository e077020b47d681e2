#include "fecsim/plots/rate_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/gnuplot/sheet.hpp"

namespace fecsim {
namespace {

using namespace gnuplot;

bool has_bounds(const Panel& panel, End end) {
  return std::ranges::any_of(panel.series, [end](const Series& series) {
    return std::ranges::any_of(series.marks, [end](const Mark& mark) {
      return mark.rate.value <= 0 && mark.rate.high > 0 &&
             mark.rate.is_lower_bound == (end == End::low);
    });
  });
}

/// A triangle that points to where the rate lies.
Look bound_point(End end, std::string colour, bool in_terminal) {
  if (in_terminal) return lettered(end == End::high ? 'v' : '^', std::move(colour));
  return {fmt::format("with points pt {} ps 1.1", end == End::high ? 10 : 8), std::move(colour)};
}

struct Ranges {
  double x_low = HUGE_VAL, x_high = -HUGE_VAL;
  double y_low = 1, y_high = 0;
};

Ranges ranges_of(const Panel& panel) {
  Ranges ranges;
  for (const Series& series : panel.series) {
    for (const Mark& mark : series.marks) {
      ranges.x_low = std::min(ranges.x_low, mark.x);
      ranges.x_high = std::max(ranges.x_high, mark.x);
    }
  }
  for (const Guide& guide : panel.guides) {
    ranges.x_low = std::min(ranges.x_low, guide.x.value_or(ranges.x_low));
    ranges.x_high = std::max(ranges.x_high, guide.x.value_or(ranges.x_high));
  }
  std::tie(ranges.y_low, ranges.y_high) = rate_range(panel);
  if (panel.x_scale == Scale::log) {
    const double span = ranges.x_high / ranges.x_low;
    const double room = span > 1 ? std::pow(span, 0.03) : 3;
    ranges.x_low /= room;
    ranges.x_high *= room;
  } else {
    const double room = ranges.x_high > ranges.x_low ? 0.03 * (ranges.x_high - ranges.x_low) : 1;
    ranges.x_low -= room;
    ranges.x_high += room;
  }
  return ranges;
}

std::string axes(const Panel& panel, const Ranges& ranges, bool in_terminal) {
  const std::string_view powers = in_terminal ? "'1e%T'" : "'10^{%T}'";
  const bool is_log = panel.x_scale == Scale::log;
  const bool spans_decades = is_log && ranges.x_high >= 20 * ranges.x_low;
  const double decades = std::log10(ranges.y_high / ranges.y_low);
  std::string script = fmt::format(
      "unset logscale\nset xrange [{:e}:{:e}]\nset yrange [{:e}:{:e}]\nset logscale {}\n"
      "set format x {}\nset format y {}\nset xtics autofreq\nset ytics 1e{}\n"
      "set xlabel {} noenhanced\n",
      ranges.x_low, ranges.x_high, ranges.y_low, ranges.y_high, is_log ? "xy" : "y",
      spans_decades ? powers : "'%g'", powers, std::ceil(decades / 12), quote(panel.x_label));
  if (is_log && !spans_decades) {  // too narrow for powers of ten to mark it
    std::vector<std::string> tics;
    const int first = static_cast<int>(std::floor(std::log10(ranges.x_low)));
    const bool is_tight = ranges.x_high < 4 * ranges.x_low;
    for (int power = first; power <= first + 2; ++power) {
      for (const int digit : is_tight ? std::vector{1, 2, 3, 4, 5, 6, 8} : std::vector{1, 2, 5}) {
        tics.push_back(fmt::format("{}e{}", digit, power));
      }
    }
    script += fmt::format("set xtics ({})\n", join(tics, ", "));
  }
  if (!in_terminal) script += fmt::format("set ylabel {} noenhanced\n", quote(panel.y_label));
  return script;
}

// A gap in the data breaks a line where no error was seen. A lone point gets a bar for its band.
void add_intervals(std::vector<Layer>& layers, const Series& series, double floor) {
  std::string band;
  std::string bars;
  const auto is_measured = [&](std::size_t i) {
    return i < series.marks.size() && series.marks[i].rate.value > 0;
  };
  for (std::size_t i = 0; i < series.marks.size(); ++i) {
    if (!is_measured(i)) continue;
    const auto& [x, rate] = series.marks[i];
    const double low = std::max(rate.low, floor);
    if (is_measured(i - 1) || is_measured(i + 1)) {
      band += fmt::format("{:e} {:e} {:e}\n{}", x, low, rate.high, is_measured(i + 1) ? "" : "\n");
    } else {
      bars += fmt::format("{:e} {:e} {:e} {:e}\n", x, rate.value, low, rate.high);
    }
  }
  const std::string colour = colour_of(series.style);
  layers.push_back(
      {band, {"using 1:2:3 with filledcurves fs transparent solid 0.22 noborder", colour}});
  layers.push_back({bars, {"using 1:2:3:4 with yerrorbars pt 0", colour}});
}

std::vector<Layer> layers_of(const Panel& panel, const Ranges& ranges, bool in_terminal) {
  std::vector<Layer> layers;
  for (const Series& series : panel.series) {
    if (!in_terminal) add_intervals(layers, series, ranges.y_low);
  }
  for (const Series& series : panel.series) {
    std::string line;
    std::string bounds, lower_bounds;
    for (const auto& [x, rate] : series.marks) {
      if (rate.value > 0) {
        line += fmt::format("{:e} {:e}\n", x, rate.value);
      } else {
        if (rate.is_lower_bound) lower_bounds += fmt::format("{:e} {:e}\n", x, rate.low);
        if (rate.high > 0 && !rate.is_lower_bound)
          bounds += fmt::format("{:e} {:e}\n", x, rate.high);
        if (!line.empty() && !line.ends_with("\n\n")) line += '\n';
      }
    }
    const std::string colour = colour_of(series.style);
    layers.push_back({line,
                      in_terminal ? lettered(letter_of(series.style), colour, true)
                                  : Look{fmt::format("with linespoints lw 1.5 pt {} ps 0.7",
                                                     marker_of(series.style)),
                                         colour},
                      series.label});
    layers.push_back({bounds, bound_point(End::high, colour, in_terminal)});
    layers.push_back({lower_bounds, bound_point(End::low, colour, in_terminal)});
  }
  // Dashes, dots, dash-dot, dash-dot-dot, a solid line, and close short dashes.
  constexpr std::array dashes{"2", "3", "4", "5", "1", "(5,3)"};
  for (const Guide& guide : panel.guides) {
    std::string line;
    for (const auto& [x, y] : guide.points) line += fmt::format("{:e} {:e}\n", x, y);
    if (guide.x)
      line = fmt::format("{0:e} {1:e}\n{0:e} {2:e}\n", *guide.x, ranges.y_low, ranges.y_high);
    const char* kind = guide.points.size() == 1 ? "points pt 1"
                       : in_terminal            ? "lines lt 0"
                                                : "lines";
    layers.push_back(
        {line,
         {fmt::format("with {} lw 1.2 dt {}", kind, dashes.at(guide.dash % dashes.size())),
          guide.style ? colour_of(*guide.style) : grey},
         guide.label});
  }
  for (const auto& [end, label] :
       {std::pair{End::high, "upper bound: no error seen, or no estimate"},
        {End::low, "lower bound: failures may have been missed"}}) {
    if (has_bounds(panel, end)) layers.push_back({"", bound_point(end, grey, in_terminal), label});
  }
  return layers;
}

}  // namespace

std::string rate_chart_script(const Figure& figure, const Canvas& canvas) {
  const bool in_terminal = canvas.medium == Medium::terminal;
  Sheet sheet{.heading = figure.title, .columns = figure.columns, .y_digits = 3};
  for (const Panel& panel : figure.panels) {
    const Ranges ranges = ranges_of(panel);
    sheet.plots.push_back({in_terminal ? panel.y_label + " on " + panel.title : panel.title,
                           axes(panel, ranges, in_terminal), layers_of(panel, ranges, in_terminal),
                           panel.notes});
  }
  return sheet_script(sheet, canvas);
}

}  // namespace fecsim
