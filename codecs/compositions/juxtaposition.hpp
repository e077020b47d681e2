#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// A word of each code, one after the other, and so their messages. They have one alphabet, and no
/// inverted bits.
CodecPointer juxtapose(const CodecPointer& first, const CodecPointer& second);

}  // namespace fecsim
