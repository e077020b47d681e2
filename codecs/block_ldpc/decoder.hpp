#pragma once

#include <memory>

#include "fecsim/codecs/algebra/pair_locator.hpp"
#include "fecsim/codecs/block_ldpc/syndromes.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Bounded-distance decoding from the block structure. The detection syndrome names the blocks with
/// an odd number of errors, and the correction syndrome gives positions within blocks, all in
/// GF(2^m). This holds the tables that the decoders share.
class BlockDecoding {
 public:
  explicit BlockDecoding(const BlockCode& code);

  std::unique_ptr<SparseDecoder> make_decoder() const;

 private:
  template <unsigned t, typename Syndrome>
  class Worker;

  template <typename Syndrome>
  std::unique_ptr<SparseDecoder> make_worker(
      const std::vector<typename Syndrome::Column>& columns) const;

  static constexpr std::uint32_t absent = ~std::uint32_t{0};

  const BlockStructure& structure_;
  PairLocator pairs_in_block_;
  PairLocator pairs_of_blocks_;
  // By position in the word. One of the two is in use.
  std::vector<PackedSyndrome::Column> packed_columns_;
  std::vector<SparseSyndrome::Column> sparse_columns_;
  std::vector<std::uint32_t> positions_;  // by column; `absent` if it is shortened away
  std::vector<BlockStructure::Values>
      roots_;  // by value of a block's j-th row: the offset that gives it
  SparseWords blocks_in_row_;
};

}  // namespace fecsim
