#pragma once

#include <memory>
#include <vector>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Throws InputError, with the limits, unless k or n - k is small enough.
void require_ml_is_practical(const CodeInfo& code);

/// Finds the likeliest word of a binary linear code: among all messages by the fast Hadamard
/// transform, or through Wolf's trellis of syndromes, whichever is less work. It never fails. Ties
/// are settled by the error pattern, so that they favour no codeword.
class MlSearch {
 public:
  explicit MlSearch(const Codec& codec);

  std::unique_ptr<Decoder> make_decoder() const;

 private:
  const Codec& codec_;
  bool uses_trellis_;
  std::vector<std::uint32_t> columns_;  // of H for the trellis, and otherwise of G; row i is bit i
};

}  // namespace fecsim
