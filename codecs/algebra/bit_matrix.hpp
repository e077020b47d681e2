#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/sparse_words.hpp"

// Linear algebra over GF(2). A matrix is a batch of binary Words, one for each row.
namespace fecsim {

inline Symbol dot_product(ConstWord a, ConstWord b) {
  Limb sum = 0;
  for (std::size_t i = 0; i < a.limbs().size(); ++i) sum ^= a.limbs()[i] & b.limbs()[i];
  return static_cast<Symbol>(__builtin_parityll(sum));
}

inline void add_word(ConstWord term, Word sum) {
  const auto from = term.limbs();
  Limb* to = sum.limbs().data();
  for (std::size_t i = 0; i < from.size(); ++i) to[i] ^= from[i];
}

/// The size of the word if it is zero.
std::uint32_t first_one(ConstWord word);

/// Adds the ones among the `count` low bits of `value` to the open word, its top bit at `first`.
void add_ones(SparseWords& words, std::uint32_t first, std::uint64_t value, unsigned count);

/// Brings the rows to reduced echelon form, looking for pivots from the last column backwards.
/// Gives the pivot column of each of the first rows; the others end as zero. A pivot is sought only
/// from column `first_column` on.
std::vector<std::uint32_t> row_reduce(Words& rows, std::uint32_t first_column = 0);

/// Independent rows that span all that is orthogonal to these `n`-bit rows.
Words null_space(Words rows, std::uint32_t n);

Words to_dense(const SparseWords& rows, std::uint32_t n);
SparseWords to_sparse(const Words& rows);
SparseWords transpose(const SparseWords& rows, std::uint32_t n);

std::size_t longest_word(const SparseWords& words);

/// The columns of a matrix with few rows, as integers whose bit i is row i.
template <typename Column>
std::vector<Column> packed_columns(const SparseWords& rows, std::uint32_t n) {
  std::vector<Column> columns(n);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const SparseSymbol one : rows[row]) columns[one.position] |= Column{1} << row;
  }
  return columns;
}

}  // namespace fecsim
