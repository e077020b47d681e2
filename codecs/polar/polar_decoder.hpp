#pragma once

#include "fecsim/codecs/polar/polar_codec.hpp"

namespace fecsim {

/// Gives the cheapest path that passes the CRC. If none does, it fails and leaves the cheapest.
std::unique_ptr<Decoder> make_polar_decoder(const PolarCodec& codec);

}  // namespace fecsim
