#pragma once

#include <cstdint>
#include <string>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// What a codec does with damaged random codewords, for a test bench to compare with.
struct TestVectors {
  /// A line each, in hexadecimal: message, word, received word, decoded message, and the outcome as
  /// 1 (clean), 2 (corrected) or 4 (failed).
  std::string lines;
  std::size_t count = 0;
  /// Every pattern of up to this many wrong symbols is among them.
  std::uint32_t complete_weight = 0;
};

std::uint64_t default_vectors_per_weight(const CodeInfo& code);

/// For each weight up to 3, all patterns if they are at most `per_weight`, and otherwise that many
/// random ones. Some heavier ones follow. Throws InputError if the text would pass 1 GiB.
TestVectors make_test_vectors(const Codec& codec, std::uint64_t per_weight);

}  // namespace fecsim
