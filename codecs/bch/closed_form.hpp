#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "fecsim/codecs/algebra/locators/pair_locator.hpp"
#include "fecsim/codecs/bch/design.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Peterson's closed form for t = 1 and 2. This holds the tables that its decoders share.
class BchClosedForm {
 public:
  explicit BchClosedForm(const BchDesign& design);

  std::unique_ptr<SparseDecoder> make_decoder() const;

 private:
  class Worker;

  const BchDesign& design_;
  PairLocator locator_;
  std::vector<std::uint64_t> columns_;  // S1, S(2t-1) and the parity, 16 bits apart
};

}  // namespace fecsim
