#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// The words (u, u + v), for linear codes of one length and alphabet. Its decoder takes v from the
/// difference of the halves, and then u from the half that gives the nearer word.
CodecPointer plotkin_sum(CodecPointer u_code, CodecPointer v_code);

}  // namespace fecsim
