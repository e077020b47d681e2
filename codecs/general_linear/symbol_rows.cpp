#include "fecsim/codecs/general_linear/symbol_rows.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::size_t max_symbol_matrix_side = 4096;

bool is_run_of_digits(std::string_view word, const Field& field) {
  return field.size() <= 10 && word.size() > 1 &&
         word.find_first_not_of("0123456789") == std::string_view::npos;
}

std::vector<Element> parse_symbol_row(std::string_view line, const Field& field) {
  std::vector<double> values;
  if (const auto words = split_words(line, " \t\",;");
      words.size() == 1 && is_run_of_digits(words[0], field)) {
    for (const char digit : words[0]) values.push_back(digit - '0');
  } else {
    values = read_numbers(line);
  }
  std::vector<Element> row;
  for (const double value : values) {
    if (std::abs(value) >= field.size() || value != std::floor(value))
      throw InputError(fmt::format("{} is not a symbol from 0 to {}", value, field.order()));
    const auto size = static_cast<Element>(std::abs(value));
    row.push_back(value < 0 ? field.negate(size) : size);
  }
  return row;
}

std::string to_symbol_rows(const FieldMatrix& matrix, const Field& field) {
  std::vector<std::string> rows;
  const bool is_compact = field.size() <= 10 && matrix.columns() > 1;
  for (std::size_t row = 0; row < matrix.rows(); ++row)
    rows.push_back(fmt::format("{}", fmt::join(matrix[row], is_compact ? "" : " ")));
  return join(rows, is_compact ? " " : "; ");
}

}  // namespace

FieldMatrix parse_symbol_rows(std::string_view text, const Field& field) {
  std::vector<std::vector<Element>> rows;
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    blaming(fmt::format("line {}", ++number), [&] {
      std::vector<Element> row = parse_symbol_row(line.substr(0, find_hash_comment(line)), field);
      if (row.empty()) return;
      if (!rows.empty() && row.size() != rows[0].size())
        throw InputError(
            fmt::format("it has {} symbols, and the first row {}", row.size(), rows[0].size()));
      if (std::max(rows.size() + 1, row.size()) > max_symbol_matrix_side)
        throw InputError(fmt::format("the limit is {} rows and columns", max_symbol_matrix_side));
      rows.push_back(std::move(row));
    });
  }
  if (rows.empty()) throw InputError("the matrix has no rows");
  FieldMatrix matrix(rows.size(), rows[0].size());
  for (std::size_t row = 0; row < rows.size(); ++row)
    std::ranges::copy(rows[row], matrix[row].begin());
  return matrix;
}

FieldMatrix take_symbol_rows(Arguments& arguments, const std::string& name, const Field& field) {
  std::string text = arguments.text(name);
  if (text.find_first_not_of("0123456789- \t\r\n,;[]") != std::string::npos) {
    const std::string contents = arguments.read_file(name);
    return blaming(text, [&] { return parse_symbol_rows(contents, field); });
  }
  // Python's nested lists have commas between the rows, and runs of digits only spaces.
  text = replace_all(replace_all(text, "],", "\n"), ";", "\n");
  const std::vector<std::string_view> words = split_words(text, " \t\r\n,[]");
  if (std::ranges::all_of(words, [&](auto word) { return is_run_of_digits(word, field); }))
    text = fmt::format("{}", fmt::join(words, "\n"));
  FieldMatrix matrix = parse_symbol_rows(text, field);
  arguments.set(name, to_symbol_rows(matrix, field));
  return matrix;
}

}  // namespace fecsim
