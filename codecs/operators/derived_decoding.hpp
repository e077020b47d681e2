#pragma once

#include "fecsim/codecs/compositions/composition.hpp"
#include "fecsim/codecs/matrices/standard_form.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// Gives a linear code that was made from others a bounded-distance decoder, with the radius that
/// `correct` asks for. A small code gets its exact distance, and a table or a search. A large one
/// keeps its bound on the distance, and its own decoder, if that `is_decodable`; otherwise this
/// throws InputError.
CodecPointer take_derived_decoder(Arguments& arguments, CodecPointer code,
                                  const FieldPointer& field, bool is_decodable = true);

}  // namespace fecsim
