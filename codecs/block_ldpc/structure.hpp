#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/core/sparse_words.hpp"

namespace fecsim {

inline constexpr unsigned max_block_errors = 3;

struct BlockOptions {
  unsigned m = 0;
  std::uint32_t wr = 0;
  unsigned t = 2;
  bool modified = false;       // inner=modified
  bool bch_detection = false;  // detection=bch
  bool parity = false;

  std::uint32_t block_length() const { return (1U << m) - 1; }
  /// The exponent in a block's j-th row.
  int exponent(unsigned j) const {
    return modified ? 1 - 2 * static_cast<int>(j) : 1 + 2 * static_cast<int>(j);
  }
};

/// The parity-check matrix of a block-LDPC code before shortening. Column x (2^m - 1) + i is
/// position i of block x.
class BlockStructure {
 public:
  /// An element for each of a block's t rows.
  using Values = std::array<Element, max_block_errors>;

  struct Block {
    std::array<std::uint32_t, max_block_errors> rows{};  // of Reg(t, wr), ascending
    /// With BCH detection: b^x, b^3x, ..., m2 bits apart, and above them the parity if it is used.
    std::uint64_t detection = 0;
  };

  explicit BlockStructure(const BlockOptions& chosen);

  std::uint32_t length() const {
    return static_cast<std::uint32_t>(blocks.size()) * options.block_length();
  }
  std::uint32_t correction_bits() const { return num_rows * options.m; }
  /// Zero with identity detection.
  unsigned bch_detection_bits() const;

  /// Adds the binary rows in which a column has ones to the open word, in ascending order.
  void add_column(std::uint32_t column, SparseWords& ones) const;

  BlockOptions options;
  Field field;
  Field detection_field;
  std::uint32_t num_rows;
  std::vector<Block> blocks;
  std::vector<Values> values;  // by position in a block
};

}  // namespace fecsim
