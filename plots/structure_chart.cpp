#include "fecsim/plots/structure_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "fecsim/plots/gnuplot/sheet.hpp"

namespace fecsim {
namespace {

using Place = std::complex<double>;
using Distances = std::vector<std::vector<double>>;

/// Bits come first, and then checks. Parts that do not touch lie a little apart.
Distances distances_within(const DrawnStructure& structure) {
  const std::size_t size = structure.bits.size() + structure.checks.size();
  Distances distances(size, std::vector<double>(size, HUGE_VAL));
  for (std::size_t check = 0; check < structure.checks.size(); ++check) {
    const std::size_t node = structure.bits.size() + check;
    for (const std::uint32_t bit : structure.checks[check])
      distances[bit][node] = distances[node][bit] = 1;
  }
  for (std::size_t via = 0; via < size; ++via) {
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < size; ++b)
        distances[a][b] = std::min(distances[a][b], distances[a][via] + distances[via][b]);
    }
  }
  for (std::vector<double>& row : distances)
    std::ranges::replace(row, HUGE_VAL, 3 + std::sqrt(size) / 2);
  return distances;
}

/// Stress majorisation, after Gansner, Koren and North. Gives the stress.
double relax(std::vector<Place>& places, const Distances& distances) {
  double stress = 0;
  for (int sweep = 0; sweep < 100; ++sweep) {
    stress = 0;
    for (std::size_t a = 0; a < places.size(); ++a) {
      Place sum = 0;
      double weights = 1e-12;
      for (std::size_t b = 0; b < places.size(); ++b) {
        if (a == b) continue;
        const double wanted = distances[a][b];
        const double apart = std::sqrt(std::norm(places[a] - places[b])) + 1e-9;
        sum += (places[b] + (places[a] - places[b]) * (wanted / apart)) / (wanted * wanted);
        weights += 1 / (wanted * wanted);
        stress += (apart / wanted - 1) * (apart / wanted - 1);
      }
      places[a] = sum / weights;
    }
  }
  return stress;
}

/// Within the unit circle; the best of some starts.
std::vector<Place> lay_out(const DrawnStructure& structure) {
  const Distances distances = distances_within(structure);
  std::vector<Place> best;
  double least = HUGE_VAL;
  for (int start = 1; start <= 12; ++start) {
    std::vector<Place> places(distances.size());
    for (std::size_t i = 0; i < places.size(); ++i)
      places[i] = std::polar(3.0, std::numbers::phi * start * static_cast<double>(i * i + i));
    const double stress = relax(places, distances);
    if (stress < least) best = places;
    least = std::min(least, stress);
  }
  Place centre = 0;
  for (const Place place : best) centre += place / static_cast<double>(best.size());
  double radius = 1e-9;
  for (Place& place : best) radius = std::max(radius, std::abs(place -= centre));
  for (Place& place : best) place /= radius;
  return best;
}

gnuplot::Plot structure_panel(const DrawnStructure& structure, bool in_terminal) {
  using namespace gnuplot;
  const std::vector<Place> places = lay_out(structure);
  const auto at = [&](std::size_t node) {
    return fmt::format("{:.4f} {:.4f}", places[node].real(), places[node].imag());
  };
  std::string edges, bits, satisfied, unsatisfied;
  for (std::size_t bit = 0; bit < structure.bits.size(); ++bit)
    bits += fmt::format("{} {}\n", at(bit), structure.bits[bit]);
  for (std::size_t check = 0; check < structure.checks.size(); ++check) {
    const std::string place = at(structure.bits.size() + check);
    (structure.checks[check].size() % 2 == 0 ? satisfied : unsatisfied) += place + '\n';
    for (const std::uint32_t bit : structure.checks[check])
      edges += fmt::format("{}\n{}\n\n", place, at(bit));
  }
  Plot plot{structure.title, "set xrange [-1.1:1.1]\nset yrange [-1.1:1.1]\n"};
  if (in_terminal) {
    plot.layers = {{edges, {"with lines lt 0", grey}},
                   {satisfied, lettered('o', grey)},
                   {unsatisfied, lettered('#', colour_of(1))},
                   {bits, {"using 1:2:3 with labels", ""}}};
  } else {
    plot.layers = {{edges, {"with lines lw 1", grey}},
                   {satisfied, {"with points pt 5 ps 0.8", "white"}},
                   {satisfied, {"with points pt 4 ps 0.8", "black"}},
                   {unsatisfied, {"with points pt 5 ps 0.9", colour_of(1)}},
                   {bits, {"using 1:2:(0.085) with circles fs solid noborder", colour_of(0)}},
                   {bits, {"using 1:2:3 with labels font ',7' tc rgb 'white'", ""}}};
  }
  return plot;
}

}  // namespace

std::string structure_chart_script(const std::string& title,
                                   const std::vector<DrawnStructure>& structures,
                                   const Canvas& canvas) {
  const bool in_terminal = canvas.medium == Medium::terminal;
  gnuplot::Sheet sheet{.heading = title,
                       .columns = std::clamp<std::size_t>(structures.size(), 2, 3),
                       .plot_width = 260,
                       .plot_height = 260,
                       .terminal_lines = 21,
                       .has_axes = false};
  for (const DrawnStructure& structure : structures)
    sheet.plots.push_back(structure_panel(structure, in_terminal));
  if (!in_terminal && !structures.empty()) {
    sheet.plots[(structures.size() - 1) / sheet.columns * sheet.columns].notes = {
        "Circles are wrong bits, and filled squares unsatisfied checks."};
  }
  return sheet_script(
      sheet, {canvas.medium, std::min(canvas.terminal_columns, 64U), canvas.terminal_colour});
}

}  // namespace fecsim
