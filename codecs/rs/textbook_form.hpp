#pragma once

#include <memory>

#include "fecsim/codecs/algebra/chien.hpp"
#include "fecsim/codecs/rs/design.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Decoding in any field with any solver: syndromes, Forney's syndromes for the erasures, the key
/// equation, Chien's search, Forney's formula. This holds the tables that its decoders share.
class RsTextbookForm {
 public:
  explicit RsTextbookForm(const RsDesign& design);

  std::unique_ptr<SparseDecoder> make_decoder() const;

 private:
  class Worker;

  struct Location {
    Log x;
    Log first_power;  // X^first_root
  };

  const RsDesign& design_;
  ChienSearch chien_;
  std::vector<Location> locations_;
};

}  // namespace fecsim
