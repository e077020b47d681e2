#pragma once

#include <cstdint>

#include "fecsim/codecs/algebra/bit_matrix.hpp"

namespace fecsim {

/// A sparse parity-check matrix, seen from both sides.
struct TannerGraph {
  TannerGraph(SparseWords matrix_columns, std::uint32_t num_rows)
      : columns(std::move(matrix_columns)), rows(transpose(columns, num_rows)) {}

  SparseWords columns;  // for each bit, its checks
  SparseWords rows;     // for each check, its bits
};

}  // namespace fecsim
