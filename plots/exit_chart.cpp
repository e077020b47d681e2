#include "fecsim/plots/exit_chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/plots/gnuplot/sheet.hpp"
#include "fecsim/plots/labels/short_specs.hpp"

namespace fecsim {

std::string exit_chart_script(const std::string& title, const std::vector<ExitCurves>& charts,
                              const Canvas& canvas) {
  using namespace gnuplot;
  const bool in_terminal = canvas.medium == Medium::terminal;
  std::vector<std::string> channels(charts.size());
  std::ranges::transform(charts, channels.begin(), &ExitCurves::channel);
  const ShortSpecs names = fit_specs(channels);
  Plot plot{title,
            "set xrange [0:1]\nset yrange [0:1]\n"
            "set xlabel 'Information into decoder 1, out of decoder 2 (bits)'\n",
            {},
            names.notes()};
  for (std::size_t i = 0; i < charts.size(); ++i) {
    const ExitCurves& chart = charts[i];
    std::string first, second, path;
    for (const Transfer& at : chart.halves[0])
      first += fmt::format("{} {}\n", at.a_priori, at.extrinsic);
    for (const Transfer& at : chart.halves[1])
      second += fmt::format("{} {}\n", at.extrinsic, at.a_priori);
    for (const auto& [x, y] : chart.path.corners) path += fmt::format("{} {}\n", x, y);
    const auto look = [&](const char* line, char letter) {
      return in_terminal ? lettered(static_cast<char>(letter + i), colour_of(i), true)
                         : Look{line, colour_of(i)};
    };
    plot.layers.push_back({first, look("with lines lw 1.8", 'A'),
                           names.labels[i] + (chart.path.iterations ? ": open" : ": closed")});
    plot.layers.push_back({second, look("with lines lw 1.8 dt 2", 'a')});
    if (!in_terminal) plot.layers.push_back({path, {"with lines lw 0.6", colour_of(i)}});
  }
  plot.layers.push_back(
      {"", {"with lines lw 1.8 dt 2", grey, 'a'}, "decoder 2, with its axes swapped"});
  if (!in_terminal)
    plot.settings += "set ylabel 'Information out of decoder 1, into decoder 2 (bits)'\n";
  return sheet_script(
      {.plots = {plot}, .plot_width = 440, .plot_height = 440, .terminal_lines = 28}, canvas);
}

}  // namespace fecsim
