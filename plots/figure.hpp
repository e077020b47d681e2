#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fecsim/results/check/theory.hpp"
#include "fecsim/results/file/result_file.hpp"

// What a figure shows, apart from how it is drawn.
namespace fecsim {

struct Mark {
  double x = 0;
  Estimate rate;  // a value of zero means that only the upper bound is known

  /// The one bound to show, if the rate has no value.
  double bound() const { return rate.is_lower_bound ? rate.low : rate.high; }
};

struct Series {
  std::string label;
  std::size_t style = 0;    // the same for the same curve in every panel
  std::vector<Mark> marks;  // ascending by x
};

/// A computed line without marks.
struct Guide {
  std::string label;
  std::vector<std::pair<double, double>> points;
  std::size_t dash = 0;
  /// The style whose colour it takes; grey without.
  std::optional<std::size_t> style{};
  /// If set, it is a vertical line here, and has no points.
  std::optional<double> x{};
};

struct Panel {
  std::string title;
  std::string x_label;
  Scale x_scale = Scale::linear;
  std::string y_label;
  std::vector<Series> series{};
  std::vector<Guide> guides{};
  /// What the labels and the marks leave out.
  std::vector<std::string> notes{};
};

/// The powers of ten between which its marks lie.
std::pair<double, double> rate_range(const Panel& panel);

struct Figure {
  std::string title;
  std::vector<Panel> panels{};
  std::size_t columns = 1;
};

struct FigureOptions {
  std::vector<Metric> metrics{Metric::fer};
  std::string x{};  // the parameter along x, if not the one that varies most
  std::optional<std::string> title{};
  /// If set, exact curves, bounds and Shannon limits are drawn where it knows them.
  Theory* theory = nullptr;
};

struct FigureSource {
  std::string label;  // tells equal curves of different files apart
  ResultFile results;
};

/// One panel for each metric and kind of channel. Throws InputError if there is nothing or too
/// much to draw.
Figure compose_figure(const std::vector<FigureSource>& sources, const FigureOptions& options);

}  // namespace fecsim
