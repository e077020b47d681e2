#pragma once

#include <span>

#include "fecsim/core/words/dense_decoding.hpp"

namespace fecsim {

/// Takes sparse errors on codewords through the plain decoder, so that one judge serves every
/// method.
class DenseRoundTrip {
 public:
  explicit DenseRoundTrip(const Codec& codec);

  /// The errors are flips. `result.messages` gets the decoded messages XOR the sent ones.
  void decode(const Words& messages, const Words& sent, const SparseWords& errors,
              std::span<const Llr> llrs, SparseDecoding& result);
  /// The same for received words that are given whole.
  void decode_received(const SparseWords& received, std::span<const Llr> llrs,
                       SparseDecoding& result);

 private:
  const CodeInfo& info_;
  DenseDecoding decoding_;
  Words zero_words_;
  Words zero_messages_;
  Words received_;
  Words erased_;
};

}  // namespace fecsim
