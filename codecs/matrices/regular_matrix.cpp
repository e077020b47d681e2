#include "fecsim/codecs/matrices/regular_matrix.hpp"

#include <vector>

#include "fecsim/core/support/binomials.hpp"

namespace fecsim {
namespace {

/// Writes Reg(wc, wr) with its corner at `row` and at `ones`, where each column has `stride` places
/// for its ones.
void place_regular(std::uint32_t wc, std::uint32_t wr, std::uint32_t row, std::uint32_t* ones,
                   std::size_t stride) {
  for (std::uint32_t i = 0; i < wc; ++i) ones[i] = row + i;
  for (std::uint32_t weight = 2; weight <= wr; ++weight) {
    std::uint32_t* added = ones + regular_columns(wc, weight - 1) * stride;
    const std::uint32_t upper_rows = regular_rows(wc, weight - 1);
    for (std::uint32_t i = 0; i < upper_rows; ++i) added[i * stride] = row + i;
    if (wc > 1) place_regular(wc - 1, weight, row + upper_rows, added + 1, stride);
  }
}

}  // namespace

std::uint32_t regular_columns(std::uint32_t wc, std::uint32_t wr) {
  return static_cast<std::uint32_t>(choose_up_to(wc + wr - 1, wc, UINT32_MAX));
}

SparseWords regular_matrix(std::uint32_t wc, std::uint32_t wr) {
  std::vector<std::uint32_t> ones(std::size_t{regular_columns(wc, wr)} * wc);
  place_regular(wc, wr, 0, ones.data(), wc);
  SparseWords columns;
  for (std::size_t i = 0; i < ones.size(); ++i) {
    columns.add({ones[i]});
    if ((i + 1) % wc == 0) columns.end_word();
  }
  return columns;
}

}  // namespace fecsim
