#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// Named values as text for people, spreadsheets and programs.
namespace fecsim {

/// Whole numbers of any size, in decimal.
using LongNumbers = std::vector<std::string>;

struct Cell {
  std::string name;
  std::variant<std::int64_t, double, std::string, bool, LongNumbers> value;
};

using Row = std::vector<Cell>;

enum class Format : std::uint8_t { table, csv, json };

/// Throws InputError for an unknown name.
Format parse_format(std::string_view name);

/// Rows may differ in their names; a cell that a row lacks stays empty, or out of its JSON object.
std::string format_rows(const std::vector<Row>& rows, Format format);

/// One row on its own: a line for each value, or a JSON object.
std::string format_row(const Row& row, Format format);

inline Cell count_cell(std::string name, std::uint64_t count) {
  return {std::move(name), static_cast<std::int64_t>(count)};
}

}  // namespace fecsim
