#include "fecsim/codecs/hamming/hsiao.hpp"

#include <algorithm>
#include <bit>

namespace fecsim {
namespace {

// Moves ones from the heaviest row to the lightest. More columns have a one in the first of these
// alone than in the second alone, so one of them can always move without meeting another.
void balance_rows(std::vector<std::uint32_t>& columns, unsigned r) {
  std::vector<bool> is_taken(std::size_t{1} << r);
  std::vector<std::uint32_t> row_weights(r);
  for (const std::uint32_t column : columns) {
    is_taken[column] = true;
    for (unsigned row = 0; row < r; ++row) row_weights[row] += column >> row & 1;
  }
  for (std::size_t next = 0;; next = (next + 1) % columns.size()) {
    const auto [light, heavy] = std::minmax_element(row_weights.begin(), row_weights.end());
    if (*heavy - *light <= 1) return;
    const std::uint32_t from = 1U << (heavy - row_weights.begin());
    const std::uint32_t both = from | 1U << (light - row_weights.begin());
    std::uint32_t& column = columns[next];
    if ((column & both) != from || is_taken[column ^ both]) continue;
    is_taken[column] = false;
    column ^= both;
    is_taken[column] = true;
    --*heavy;
    ++*light;
  }
}

}  // namespace

std::vector<std::uint32_t> hsiao_columns(std::uint32_t k, unsigned r) {
  std::vector<std::uint32_t> columns;
  for (int weight = 3; columns.size() < k; weight += 2) {
    for (std::uint32_t column = 0; column >> r == 0 && columns.size() < k; ++column) {
      if (std::popcount(column) == weight) columns.push_back(column);
    }
  }
  balance_rows(columns, r);
  return columns;
}

}  // namespace fecsim
