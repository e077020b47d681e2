#include "fecsim/core/support/number_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::string_view number_separators = " \t,;\"'[](){}";

/// "0,5;1" and "0,5 1,5" have decimal commas; "0,5,1", "0, 5" and "0.5,1;" do not.
bool has_decimal_commas(std::string_view line) {
  const std::vector<std::string_view> cells = split_words(line, " \t;");
  const auto has_one_at_most = [](std::string_view cell) {
    return std::ranges::count(cell, ',') <= 1 && !cell.starts_with(',') && !cell.ends_with(',');
  };
  return cells.size() > 1 && line.find_first_of(".[({") == std::string_view::npos &&
         std::ranges::all_of(cells, has_one_at_most);
}

std::optional<double> parse_any_real(std::string_view word) {
  if (const auto value = parse_real(word)) return value;
  const std::string name = fold_name(word.starts_with('+') ? word.substr(1) : word);
  if (name != "inf" && name != "infinity") return std::nullopt;
  return word.starts_with('-') ? -HUGE_VAL : HUGE_VAL;
}

/// Accountants mean a negative number by that, and programmers a positive one.
void refuse_bracketed_number(std::string_view line) {
  if (line.find('(') == std::string_view::npos) return;
  for (const std::string_view cell : split_words(line, " \t,;\"'")) {
    if (cell.starts_with('(') && cell.ends_with(')') && parse_real(cell.substr(1, cell.size() - 2)))
      throw InputError(
          fmt::format("'{}' has no clear sign; write it without brackets", abbreviate(cell, 40)));
  }
}

}  // namespace

std::string_view leading_spreadsheet_error(std::string_view text) {
  for (const std::string_view error :
       {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}) {
    if (text.starts_with(error)) return error;
  }
  return {};
}

std::string_view uncommented(std::string_view line) {
  if (is_code_fence(line)) return {};
  const std::size_t start = std::min(line.find_first_of("#%"), line.find("//"));
  if (start == std::string_view::npos || !leading_spreadsheet_error(line.substr(start)).empty())
    return line;
  return line.substr(0, start);
}

void refuse_spreadsheet_error(std::string_view line) {
  const std::string_view rest = line.substr(std::min(line.find('#'), line.size()));
  if (const std::string_view error = leading_spreadsheet_error(rest); !error.empty())
    throw InputError(fmt::format("'{}' is a spreadsheet's error, and no value", error));
}

std::vector<double> read_numbers(std::string_view line) {
  std::string plain = untypeset(std::string(line));
  if (has_decimal_commas(plain)) std::ranges::replace(plain, ',', '.');
  refuse_bracketed_number(plain);
  std::vector<double> values;
  for (const std::string_view word : split_words(plain, number_separators)) {
    const std::optional<double> value = parse_any_real(word);
    if (!value) throw InputError(fmt::format("'{}' is not a number", abbreviate(word, 40)));
    values.push_back(*value);
  }
  return values;
}

std::vector<NumberLine> read_number_lines(std::string_view text) {
  std::vector<NumberLine> lines;
  std::size_t number = 0;
  for (std::string_view line : split_lines(text)) {
    const std::string place = fmt::format("line {}", ++number);
    line = uncommented(line);
    blaming(place, [&] { refuse_spreadsheet_error(line); });
    const auto is_number = [](std::string_view word) { return parse_any_real(word).has_value(); };
    if (lines.empty() &&
        std::ranges::none_of(split_words(untypeset(std::string(line)), number_separators),
                             is_number))
      continue;
    auto values = blaming(place, [&] { return read_numbers(line); });
    if (!values.empty()) lines.push_back({number, std::move(values)});
  }
  return lines;
}

}  // namespace fecsim
