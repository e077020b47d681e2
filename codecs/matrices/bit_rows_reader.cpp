#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/matrices/matrix_builder.hpp"
#include "fecsim/codecs/matrices/number_reader.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

// A title such as "H (7,4)" holds no number between these.
constexpr std::string_view title_separators = " \t,;[]\"";
constexpr std::string_view cell_separators = " \t\v\f,;[]\"'(){}|&\\:";

using Cells = std::vector<std::string_view>;

struct BitLine {
  std::size_t number;
  std::string text;
  bool has_fractions;

  Cells cells() const { return split_words(text, cell_separators); }
};

std::optional<double> cell_value(std::string_view cell) {
  if (const auto index =
          cell.size() >= 4 && cell[0] > '9' ? find_name(cell, {"false", "true"}) : std::nullopt)
    return *index;
  return parse_real(cell);
}

/// As in "1,000e+00 0,000e+00".
bool holds_only_comma_fractions(std::string_view line) {
  if (line.find(",00") == std::string_view::npos) return false;
  const Cells words = split_words(line);
  return words.size() > 1 && std::ranges::all_of(words, [](std::string_view word) {
           return word.substr(1).starts_with(",00") &&
                  word.find_first_not_of("0eE+", 2) == std::string_view::npos;
         });
}

/// Those from the first with a number on.
std::vector<BitLine> lines_with_cells(std::string_view text) {
  std::vector<BitLine> lines;
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++number;
    std::string cells(trim(uncommented(line)));
    const bool has_fractions = holds_only_comma_fractions(cells);
    // Between semicolons, a comma is a decimal comma too.
    if (has_fractions || cells.find(';') < cells.find_last_not_of(";] "))
      cells = replace_all(cells, ",", ".");
    if (cells.find_first_not_of(cell_separators) == std::string::npos) continue;
    const auto has_number = [&](std::string_view separators) {
      return std::ranges::any_of(split_words(cells, separators),
                                 [](auto word) { return cell_value(word).has_value(); });
    };
    const auto is_bare = [&] {
      return cells.find_first_not_of(std::string(cell_separators) + "01.") == std::string::npos;
    };
    if (!lines.empty() || has_number(title_separators) || is_bare())
      lines.push_back({number, std::move(cells), has_fractions});
  }
  return lines;
}

/// Whether there are three or more, and they run 0, 1, 2, ... or 1, 2, 3, ...
bool count_up(const Cells& cells) {
  if (cells.size() < 3 || (cells[0] != "0" && cells[0] != "1")) return false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i + cells[0][0] - '0')) return false;
  }
  return true;
}

std::string to_bits(const Cells& cells) {
  std::string bits;
  for (const std::string_view cell : cells) {
    if (cell.find_first_not_of("01") == std::string_view::npos) {
      bits += cell;
      continue;
    }
    const std::optional<double> value = cell_value(cell);
    if (!value) throw InputError(fmt::format("'{}' is not made of bits", abbreviate(cell, 40)));
    if (*value != 0 && *value != 1) refuse_entry(abbreviate(cell, 40));
    bits += *value == 1 ? '1' : '0';
  }
  return bits;
}

/// A first line of two numbers that are the matrix's sizes.
bool starts_with_sizes(const std::vector<BitLine>& lines) {
  const Cells first = lines[0].cells();
  if (lines.size() < 2 || first.size() != 2) return false;
  const Cells second = lines[1].cells();
  const std::string rows = std::to_string(lines.size() - 1);
  const std::string columns = std::to_string(second.size() == 1 ? second[0].size() : second.size());
  return first == Cells{rows, columns} || first == Cells{columns, rows};
}

}  // namespace

MatrixFile parse_bit_rows(std::string_view text) {
  std::vector<BitLine> lines = lines_with_cells(untypeset(std::string(text)));
  if (!lines.empty() && (count_up(lines[0].cells()) || starts_with_sizes(lines)))
    lines.erase(lines.begin());
  if (lines.empty()) throw InputError("the matrix has no rows");
  Cells first_cells;
  for (const BitLine& line : lines) {
    const std::string_view rest =
        std::string_view(line.text).substr(line.text.find_first_not_of(cell_separators));
    first_cells.push_back(rest.substr(0, rest.find_first_of(cell_separators)));
  }
  const bool has_labels = count_up(first_cells);
  std::optional<MatrixBuilder> matrix;
  std::size_t width = 0;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    blaming(fmt::format("line {}", lines[row].number), [&] {
      Cells cells = lines[row].cells();
      if (has_labels) cells.erase(cells.begin());
      const std::string bits = to_bits(cells);
      if (!matrix) matrix.emplace(lines.size(), width = bits.size());
      if (bits.size() != width)
        throw InputError(fmt::format("{} bits, but the first row has {}", bits.size(), width));
      for (std::size_t at = 0; (at = bits.find('1', at)) != std::string::npos; ++at)
        matrix->add(row, at);
    });
  }
  MatrixFile file = matrix->finish();
  if (file.num_rows > 1 && file.columns.symbols().size() == file.num_rows * width)
    refuse_empty_cells(text, "0");
  file.was_misread = lines[0].has_fractions;
  return file;
}

}  // namespace fecsim
