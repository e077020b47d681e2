#pragma once

#include <array>
#include <memory>
#include <vector>

#include "fecsim/codecs/algebra/locators/chien.hpp"
#include "fecsim/codecs/bch/design.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Decoding for any t: syndromes, key equation, Chien search. This holds the tables that its
/// decoders share.
class BchGeneralForm {
 public:
  explicit BchGeneralForm(const BchDesign& design);

  std::unique_ptr<SparseDecoder> make_decoder() const;

 private:
  class Worker;
  /// Sixteen of S1, S3, S5, ..., which add up as one or two vectors.
  using Block = std::array<Element, 16>;

  Block column(std::size_t block, std::uint32_t position) const;

  const BchDesign& design_;
  ChienSearch chien_;
  std::vector<std::vector<Block>> columns_;  // by block and position, as far as memory allows
};

}  // namespace fecsim
