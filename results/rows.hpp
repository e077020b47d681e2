#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

// Named values, on their way to a table or a file.
namespace fecsim {

/// Whole numbers of any size, in decimal.
using LongNumbers = std::vector<std::string>;

/// An object in JSON.
using NamedCounts = std::vector<std::pair<std::string, std::int64_t>>;

struct Cell {
  std::string name;
  std::variant<std::int64_t, double, std::string, bool, LongNumbers, NamedCounts> value;
};

using Row = std::vector<Cell>;

inline Cell count_cell(std::string name, std::uint64_t count) {
  return {std::move(name), static_cast<std::int64_t>(count)};
}

}  // namespace fecsim
