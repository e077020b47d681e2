#pragma once

#include "fecsim/core/sparse_words.hpp"
#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

/// The ones of a matrix as dark cells. In a large one, a cell stands for a square of entries.
std::string matrix_picture_script(const std::string& title, const SparseWords& rows,
                                  std::uint32_t num_columns, Medium medium);

}  // namespace fecsim
