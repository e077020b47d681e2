#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// The same words and decoder, with each bit for a symbol.
CodecPointer bit_image(CodecPointer code);

}  // namespace fecsim
