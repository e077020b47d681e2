#include "fecsim/plots/gnuplot/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/labels/wrapping.hpp"

namespace fecsim::gnuplot {
namespace {

// Lengths in points.
constexpr double line_height = 16;
constexpr double heading_scale = 13.0 / 11;
constexpr double gap = 12;
constexpr double sample_width = 40;
constexpr double widest_for_labels = 520;

/// A longer legend has two entries on a line where they fit.
constexpr std::size_t most_in_one_column = 12;

struct Margins {
  double left = 0, right = 0, below = 0;
};

struct Legend {
  struct Line {
    std::string text;
    double x = 0;
    std::size_t row = 0;
    const Layer* layer = nullptr;  // whose sample stands before it
    bool is_note = false;
  };
  std::vector<Line> lines{};
  std::size_t rows = 0;
};

/// `room` is for the text, and `sample` what a second entry on a line needs before its own.
Legend lay_out_legend(const Plot& plot, double room, double sample, Face face) {
  const auto is_labelled = [](const Layer& layer) { return !layer.label.empty(); };
  const std::size_t entries = std::ranges::count_if(plot.layers, is_labelled);
  const double half = (room - sample) / 2;
  Legend legend;
  bool is_half_free = false;
  for (const Layer& layer : plot.layers) {
    if (!is_labelled(layer)) continue;
    const bool is_narrow = entries > most_in_one_column && text_width(layer.label, face) <= half;
    const bool goes_beside = is_narrow && is_half_free;
    is_half_free = is_narrow && !goes_beside;
    if (goes_beside) --legend.rows;
    const Layer* sampled = &layer;
    for (std::string& text : wrap_text(layer.label, room, face)) {
      legend.lines.push_back(
          {std::move(text), goes_beside ? half + sample : 0, legend.rows++, sampled});
      sampled = nullptr;
    }
  }
  for (const std::string& note : plot.notes) {
    for (std::string& text : wrap_text(note, room, face))
      legend.lines.push_back({std::move(text), 0, legend.rows++, nullptr, true});
  }
  return legend;
}

std::string text_at(const std::string& place, std::string_view text, std::string_view manner) {
  return fmt::format("set label {} at {} {} noenhanced\n", quote(text), place, manner);
}

std::string with_colour(const Look& look) {
  return look.colour.empty() ? look.style : fmt::format("{} lc rgb '{}'", look.style, look.colour);
}

/// `samples` are the entries of the key. The plot's text is gone after it.
std::string plot_command(const Plot& plot, const std::vector<std::string>& samples) {
  std::string blocks;
  std::vector<std::string> parts;
  for (const Layer& layer : plot.layers) {
    if (layer.data.empty()) continue;
    blocks += fmt::format("$data{} << END\n{}END\n", parts.size(), layer.data);
    parts.push_back(fmt::format("$data{} {} notitle", parts.size(), with_colour(layer.look)));
  }
  if (parts.empty()) parts.emplace_back("NaN notitle");
  parts.insert(parts.end(), samples.begin(), samples.end());
  return plot.settings + blocks + "plot " + join(parts, ", \\\n  ") + "\nunset label\n";
}

std::string terminal_plot(const Sheet& sheet, const Plot& plot, const Canvas& canvas) {
  constexpr double indent = 8;
  const double columns = canvas.terminal_columns;
  const std::vector<std::string> title = wrap_text(plot.title, columns - 2, Face::terminal);
  const Legend legend = lay_out_legend(plot, columns - indent - 1, 5, Face::terminal);
  const std::size_t above = title.size() + 1;
  const std::size_t below = legend.rows + (sheet.has_axes ? 2 : 0);
  const std::size_t lines = above + sheet.terminal_lines + below;
  std::string script = fmt::format(
      "set terminal dumb nofeed noenhanced size {},{} {}\nset tmargin {}\nset bmargin {}\n",
      columns, lines, canvas.terminal_colour ? "ansi256" : "mono", above, below);
  for (std::size_t i = 0; i < title.size(); ++i)
    script += text_at(fmt::format("screen 0.5, character {}", lines - 2 - i), title[i], "center");
  for (const Legend::Line& line : legend.lines) {
    const auto place = [&](double x) {
      return fmt::format("character {:.0f}, {}", x + line.x, legend.rows - 1 - line.row);
    };
    script += text_at(place(indent), line.text, "left");
    if (line.layer == nullptr) continue;
    const Look& look = line.layer->look;
    script += text_at(place(indent - 2), std::string(1, look.letter),
                      fmt::format("tc rgb '{}'", look.colour));
  }
  return script + plot_command(plot, {});
}

// The three terminals measure in different units; these settings make them look alike.
std::string page_terminal(Medium medium, double width, double height) {
  constexpr std::string_view font = "font 'DejaVu Sans,11' background 'white'";
  if (medium == Medium::svg) {
    return fmt::format("set terminal svg size {:.0f},{:.0f} dynamic {}\n", width, height, font);
  }
  if (medium == Medium::png) {
    return fmt::format(
        "set terminal pngcairo size {:.0f},{:.0f} {} fontscale 1.5 linewidth 2 pointscale 2.4 "
        "dashlength 1\n",
        2 * width, 2 * height, font);
  }
  return fmt::format("set terminal pdfcairo size {}in,{}in {} fontscale 0.75 pointscale 1.2\n",
                     width / 72, height / 72, font);
}

/// Where all lies, in points from the top left.
class Page {
 public:
  explicit Page(const Sheet& sheet)
      : sheet_(sheet),
        margins_(sheet.has_axes
                     ? Margins{50 + 8.0 * std::max<std::size_t>(sheet.y_digits, 2), 22, 54}
                     : Margins{15, 15, 0}) {
    double widest = 0;
    for (const Plot& plot : sheet.plots) {
      for (const Layer& layer : plot.layers)
        widest = std::max(widest, text_width(layer.label, Face::page));
    }
    cell_width_ = std::max(margins_.left + sheet.plot_width + margins_.right,
                           std::min(legend_indent() + widest + 2 * gap, widest_for_labels));
    width_ = cell_width_ * sheet.columns;
    heading_ = wrap_text(sheet.heading, (width_ - 2 * gap) / heading_scale, Face::page);
    height_ = heading_.empty() ? 0 : gap / 2 + heading_scale * line_height * heading_.size();
    for (std::size_t first = 0; first < sheet.plots.size(); first += sheet.columns)
      add_row(std::span(sheet.plots)
                  .subspan(first, std::min(sheet.columns, sheet.plots.size() - first)));
  }

  std::string script(Medium medium) const {
    std::string script =
        page_terminal(medium, width_, height_) + "set multiplot\nset key Left reverse samplen 3\n";
    if (sheet_.has_axes) script += "set grid lc rgb '#DDDDDD' lt 1 lw 0.5\nset border lw 0.8\n";
    for (std::size_t i = 0; i < heading_.size(); ++i) {
      script += text_at(place(width_ / 2, gap / 2 + heading_scale * line_height * (i + 0.5)),
                        heading_[i], "center font ',13'");
    }
    for (const Cell& cell : cells_) script += cell_script(cell);
    return script + "unset multiplot\n";
  }

 private:
  struct Cell {
    const Plot* plot = nullptr;
    double left = 0;
    double top = 0;  // of the axes
    std::vector<std::string> title{};
    Legend legend{};
  };

  double legend_indent() const { return margins_.left + (sheet_.has_axes ? sample_width - 6 : 0); }

  std::string place(double x, double y) const {
    return fmt::format("screen {:.6f}, {:.6f}", x / width_, 1 - y / height_);
  }

  void add_row(std::span<const Plot> plots) {
    const auto has_legend = [](const Plot& plot) {
      return !plot.notes.empty() ||
             !std::ranges::all_of(plot.layers, &std::string::empty, &Layer::label);
    };
    // A legend that serves the whole row may be as wide.
    const double span = std::ranges::any_of(plots.subspan(1), has_legend) ? cell_width_ : width_;
    std::size_t title_rows = 0;
    std::size_t legend_rows = 0;
    for (std::size_t i = 0; i < plots.size(); ++i) {
      cells_.push_back(
          {&plots[i], cell_width_ * i, 0,
           wrap_text(plots[i].title, cell_width_ - margins_.left, Face::page),
           lay_out_legend(plots[i], span - legend_indent() - gap, sample_width + gap, Face::page)});
      title_rows = std::max(title_rows, cells_.back().title.size());
      legend_rows = std::max(legend_rows, cells_.back().legend.rows);
    }
    height_ += gap + line_height * title_rows + gap / 2;
    for (Cell& cell : std::span(cells_).last(plots.size())) cell.top = height_;
    height_ += sheet_.plot_height + margins_.below + line_height * legend_rows + gap;
  }

  std::string cell_script(const Cell& cell) const {
    const double left = cell.left + margins_.left;
    const double right = cell.left + cell_width_ - margins_.right;
    const double bottom = cell.top + sheet_.plot_height;
    std::string script = fmt::format(
        "set lmargin at screen {}\nset rmargin at screen {}\nset tmargin at screen {}\n"
        "set bmargin at screen {}\n",
        left / width_, right / width_, 1 - cell.top / height_, 1 - bottom / height_);
    for (std::size_t i = 0; i < cell.title.size(); ++i) {
      const double rise = gap / 2 + line_height * (cell.title.size() - i - 0.5);
      script += text_at(place((left + right) / 2, cell.top - rise), cell.title[i], "center");
    }
    std::vector<std::string> samples;
    for (const Legend::Line& line : cell.legend.lines) {
      const std::string at = place(cell.left + legend_indent() + line.x,
                                   bottom + margins_.below + line_height * (line.row + 0.5));
      script += text_at(at, line.text, line.is_note ? "left tc rgb '#555555'" : "left");
      if (line.layer != nullptr)
        samples.push_back(
            fmt::format("keyentry {} title ' ' at {}", with_colour(line.layer->look), at));
    }
    return script + plot_command(*cell.plot, samples);
  }

  const Sheet& sheet_;
  Margins margins_;
  double cell_width_ = 0, width_ = 0, height_ = 0;
  std::vector<std::string> heading_;
  std::vector<Cell> cells_;
};

}  // namespace

std::string sheet_script(const Sheet& sheet, const Canvas& canvas) {
  std::string script = "set encoding utf8\n";
  if (!sheet.has_axes) script += "unset border\nunset tics\n";
  if (canvas.medium != Medium::terminal) return script + Page(sheet).script(canvas.medium);
  if (sheet.has_axes) script += "set tics nomirror scale 0.5\n";
  for (const Plot& plot : sheet.plots) script += terminal_plot(sheet, plot, canvas);
  return script;
}

}  // namespace fecsim::gnuplot
