#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

struct PyndiahSettings {
  std::uint32_t iterations = 0;
  std::uint32_t test_bits = 0;
  bool stops_early = true;
};

/// The product of two binary codes, decoded by Pyndiah's turbo decoder: columns, then rows, each by
/// Chase on the channel's LLRs plus half of what the others last added. It fails unless it ends on
/// a codeword. Throws InputError if the codes do not suit.
CodecPointer multiply_softly(const CodecPointer& rows, const CodecPointer& columns,
                             PyndiahSettings settings);

}  // namespace fecsim
