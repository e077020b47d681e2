#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// An array, sent row by row, whose rows are words of one code and whose columns are words of the
/// other. Throws InputError if the two do not fit.
CodecPointer multiply_codes(CodecPointer rows, CodecPointer columns, std::uint32_t iterations);

}  // namespace fecsim
