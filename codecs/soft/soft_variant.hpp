#pragma once

#include "fecsim/codecs/linear/codec_variant.hpp"

namespace fecsim {

/// A code with another plain decoder, which then serves sparse words too.
class SoftVariant : public CodecVariant {
 public:
  using CodecVariant::CodecVariant;

  std::unique_ptr<Decoder> make_decoder() const override = 0;
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const final {
    return Codec::make_sparse_decoder();  // NOLINT(bugprone-parent-virtual-call): not the base's
  }
};

}  // namespace fecsim
