#pragma once

#include <functional>
#include <memory>

#include "fecsim/codecs/algebra/locators/pair_locator.hpp"
#include "fecsim/codecs/block_ldpc/code.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Bounded-distance decoding from the block structure. The detection syndrome names the blocks with
/// an odd number of errors, and the correction syndrome gives positions within blocks, all in
/// GF(2^m). This holds the tables that the decoders share.
class BlockDecoding {
 public:
  explicit BlockDecoding(const BlockCode& code);

  std::unique_ptr<SparseDecoder> make_decoder() const { return make_decoder_(*this); }

 private:
  template <unsigned t, typename Syndrome>
  class Worker;

  template <typename Syndrome>
  void hold_syndromes_as(const BlockCode& code);

  static constexpr std::uint32_t absent = ~std::uint32_t{0};

  const BlockStructure& structure_;
  PairLocator pairs_in_block_;
  PairLocator pairs_of_blocks_;
  std::vector<std::uint32_t> positions_;  // by column; `absent` if it is shortened away
  std::vector<BlockStructure::Values>
      roots_;  // by value of a block's j-th row: the offset that gives it
  SparseWords blocks_in_row_;
  std::function<std::unique_ptr<SparseDecoder>(const BlockDecoding&)>
      make_decoder_;  // owns the columns of H
};

}  // namespace fecsim
