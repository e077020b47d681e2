#pragma once

#include "fecsim/codecs/compositions/composition.hpp"
#include "fecsim/codecs/matrices/standard_form.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// What the decoder of a code that was made from others has to offer.
struct PartDecoding {
  bool is_possible = true;
  /// Whether a part corrects less than it could, so as to detect more. The whole then does too.
  bool is_held_back = false;
};

/// Gives such a code, if it is linear, a bounded-distance decoder with the radius that `correct`
/// asks for. A small code gets its exact distance, and a table or a search. A large one keeps its
/// bound on the distance, and needs its own decoder; without that, this throws InputError.
CodecPointer take_derived_decoder(Arguments& arguments, CodecPointer code,
                                  const FieldPointer& field, PartDecoding parts = {});

}  // namespace fecsim
