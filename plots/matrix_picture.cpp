#include "fecsim/plots/matrix_picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/plots/gnuplot/sheet.hpp"

namespace fecsim {

std::string matrix_picture_script(const std::string& title, const SparseWords& rows,
                                  std::uint32_t num_columns, Medium medium) {
  constexpr std::size_t most_cells = 800;
  constexpr double width = 800;
  const std::size_t side = (std::max<std::size_t>(num_columns, rows.size()) - 1) / most_cells + 1;
  const std::size_t across = (num_columns - 1) / side + 1;
  std::string boxes;
  for (std::size_t top = 0; top < rows.size(); top += side) {
    const std::size_t bottom = std::min(top + side, rows.size());
    std::vector<bool> is_dark(across + 1);
    for (std::size_t row = top; row < bottom; ++row) {
      for (const SparseSymbol one : rows[row]) is_dark[one.position / side] = true;
    }
    for (std::size_t first = 0, end = 0; first < across; first = end + 1) {
      for (end = first; is_dark[end];) ++end;
      if (end > first)
        boxes += fmt::format("0 0 {} {} {} {}\n", first * side, end * side, top, bottom);
    }
  }
  const double height =
      std::clamp(width * static_cast<double>(rows.size()) / num_columns, 60.0, width);
  const std::string whole_tics = std::string(num_columns < 12 ? "set xtics 1\n" : "") +
                                 (rows.size() < 12 ? "set ytics 1\n" : "");
  const gnuplot::Plot plot{
      title,
      fmt::format(
          "{}unset grid\nset xrange [0:{}]\nset yrange [{}:0]\nset tics out nomirror\n"
          "set xlabel 'Bit{}'\nset ylabel 'Check'\n",
          whole_tics, num_columns, std::max<std::size_t>(rows.size(), 1),
          side > 1 ? fmt::format("; a cell is dark if any of its {0} by {0} entries is a one", side)
                   : ""),
      {{boxes.empty() ? "0 0 0 0 0 0\n" : boxes,
        {"using 1:2:3:4:5:6 with boxxyerror fs solid noborder", gnuplot::colour_of(0)}}}};
  return gnuplot::sheet_script({.plots = {plot},
                                .plot_width = width,
                                .plot_height = height,
                                .y_digits = std::to_string(rows.size()).size() + 1},
                               {medium});
}

}  // namespace fecsim
