#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

// Lists of real numbers, as people and their tools write them.
namespace fecsim {

/// The error value of a spreadsheet, like #N/A, that the text starts with. Empty if there is none.
std::string_view leading_spreadsheet_error(std::string_view text);

/// As around text that was pasted from Markdown.
inline bool is_code_fence(std::string_view line) {
  return line.starts_with("```");
}
/// Without a fence, or a comment from #, % or // on. A cell like #N/A starts none.
std::string_view uncommented(std::string_view line);
/// Throws InputError for such a cell.
void refuse_spreadsheet_error(std::string_view line);

/// The numbers between spaces, commas, semicolons, quotes or brackets. Where semicolons or tabs
/// divide them, a comma is a decimal point. Throws InputError for anything else.
std::vector<double> read_numbers(std::string_view line);

struct NumberLine {
  std::size_t number;  // of the line, from 1
  std::vector<double> values;
};

/// The lines that have any, without comments and a heading.
std::vector<NumberLine> read_number_lines(std::string_view text);

}  // namespace fecsim
