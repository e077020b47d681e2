#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// Keeps what the decoder of a linear code finds only if it lies within the radius, which is at
/// most what that decoder corrects. This makes a bounded-distance decoder of any other. It takes
/// erasures if the code is binary, or its decoder trades them for errors.
CodecPointer within_radius(CodecPointer code, std::uint32_t distance, std::uint32_t radius);

}  // namespace fecsim
