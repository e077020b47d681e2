#pragma once

#include <memory>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Chase's second algorithm: runs the hard decoder with every choice of the `test_bits` least
/// reliable bits, and takes the likeliest codeword that comes out. It fails if none does. Without
/// LLRs, it is the hard decoder.
std::unique_ptr<Decoder> make_chase_decoder(const Codec& hard, std::uint32_t test_bits);

}  // namespace fecsim
