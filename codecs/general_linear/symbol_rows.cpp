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

/// With spaces between the digits of each line that is one run of them.
std::string with_digits_apart(std::string_view text, const Field& field) {
  std::string apart;
  for (const std::string_view line : split_lines(text)) {
    const auto words = split_words(line.substr(0, line.find('#')), " \t\",;");
    if (words.size() == 1 && is_run_of_digits(words[0], field)) {
      for (const char digit : words[0]) apart.append({digit, ' '});
    } else {
      apart += line;
    }
    apart += '\n';
  }
  return apart;
}

Element to_field_symbol(double value, const Field& field) {
  if (std::abs(value) >= field.size() || value != std::floor(value))
    throw InputError(fmt::format("{} is not a symbol from 0 to {}", value, field.order()));
  const auto size = static_cast<Element>(std::abs(value));
  return value < 0 ? field.negate(size) : size;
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
  const std::vector<NumberLine> lines = read_number_lines(with_digits_apart(text, field));
  if (lines.empty()) throw InputError("the matrix has no rows");
  if (std::max(lines.size(), lines[0].values.size()) > max_symbol_matrix_side)
    throw InputError(fmt::format("the limit is {} rows and columns", max_symbol_matrix_side));
  FieldMatrix matrix(lines.size(), lines[0].values.size());
  for (std::size_t row = 0; row < lines.size(); ++row) {
    const std::vector<double>& values = lines[row].values;
    blaming(fmt::format("line {}", lines[row].number), [&] {
      if (values.size() != matrix.columns())
        throw InputError(fmt::format("it has {} symbols, and the first row {}", values.size(),
                                     matrix.columns()));
      for (std::size_t i = 0; i < values.size(); ++i)
        matrix[row][i] = to_field_symbol(values[i], field);
    });
  }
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
