#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

class FieldMatrix {
 public:
  FieldMatrix() = default;
  FieldMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::span<Element> operator[](std::size_t row) {
    return std::span(entries_).subspan(row * columns_, columns_);
  }
  std::span<const Element> operator[](std::size_t row) const {
    return std::span(entries_).subspan(row * columns_, columns_);
  }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Element> entries_;
};

/// Gauss-Jordan elimination, which seeks pivots in these columns in turn. Gives the pivot column of
/// each of the first rows.
inline std::vector<std::uint32_t> row_reduce(const Field& field, FieldMatrix& matrix,
                                             std::span<const std::uint32_t> columns) {
  std::vector<std::uint32_t> pivots;
  for (const std::uint32_t column : columns) {
    const std::size_t target = pivots.size();
    std::size_t found = target;
    while (found < matrix.rows() && matrix[found][column] == 0) ++found;
    if (found == matrix.rows()) continue;
    const std::span<Element> pivot = matrix[target];
    if (found != target) std::ranges::swap_ranges(matrix[found], pivot);
    if (const Element lead = pivot[column]; lead != 1) {
      for (Element& entry : pivot) entry = field.divide(entry, lead);
    }
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      if (row != target) add_multiple(field, pivot, field.negate(matrix[row][column]), matrix[row]);
    }
    pivots.push_back(column);
  }
  return pivots;
}

/// 0, 1, ..., n - 1.
inline std::vector<std::uint32_t> all_positions(std::size_t n) {
  std::vector<std::uint32_t> positions(n);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

/// The positions below n that are not among these, ascending.
inline std::vector<std::uint32_t> other_positions(std::span<const std::uint32_t> taken,
                                                  std::size_t n) {
  std::vector<bool> is_taken(n);
  for (const std::uint32_t position : taken) is_taken[position] = true;
  std::vector<std::uint32_t> others = all_positions(n);
  std::erase_if(others, [&](std::uint32_t position) { return is_taken[position]; });
  return others;
}

}  // namespace fecsim
