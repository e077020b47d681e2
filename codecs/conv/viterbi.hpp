#pragma once

#include <memory>

#include "fecsim/codecs/conv/encoder.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// The Viterbi algorithm over the whole frame, with one frame in each 16-bit SIMD lane. The LLRs of
/// a frame are rounded to 8000 / ((memory + 1) * outputs) steps of its largest one. Of two equal
/// paths into a state, the one that agrees with the received tie_breaker bit survives.
/// With a `traceback`, each bit is fixed that many steps after its own, from the best state then.
std::unique_ptr<Decoder> make_viterbi_decoder(const CodeInfo& code, const Trellis& trellis,
                                              const ConvolutionalEncoder& encoder,
                                              std::optional<std::uint32_t> traceback = {});

}  // namespace fecsim
