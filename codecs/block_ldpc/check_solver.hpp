#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/codecs/block_ldpc/structure.hpp"

namespace fecsim {

/// Chooses the check bits of a block-LDPC code, and works them out from a syndrome.
///
/// With identity detection, the last bit of each block keeps that block even. The other columns
/// count together with that bit's, which takes the many detection rows out of the elimination.
class CheckSolver {
 public:
  explicit CheckSolver(const BlockStructure& structure);

  /// The rank of H.
  std::uint32_t num_check_bits() const;
  /// By column.
  std::vector<bool> find_check_bits() const;

  /// The size of a syndrome: the correction rows, then any BCH detection rows.
  std::uint32_t syndrome_bits() const { return syndrome_bits_; }
  /// Adds to `word` the check bits that have this syndrome. Each block keeps its parity if the
  /// detection is by identity.
  void solve(ConstWord syndrome, Word word) const;

 private:
  void consider(std::uint32_t column, Word candidate);

  const BlockStructure& structure_;
  std::uint32_t syndrome_bits_;
  std::vector<std::uint32_t> pivot_columns_;
  /// By pivot bit: a syndrome with no other pivot bit, then which pivot columns add up to it.
  Words basis_;
};

}  // namespace fecsim
