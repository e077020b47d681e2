#pragma once

#include <vector>

#include "fecsim/core/arguments.hpp"
#include "fecsim/core/spec/polynomial_text.hpp"

// A CRC's polynomial, in whichever way a catalogue or a data sheet gives it.
namespace fecsim {

Parameter crc_polynomial_parameter();
/// `width` and `notation`.
std::vector<Parameter> crc_notation_parameters();

/// Gives the generator with both end terms, and leaves that in the canonical spec. Throws
/// InputError.
WidePolynomial take_crc_generator(Arguments& arguments, const std::string& name = "poly");
/// The same for a parameter `crc`, which gives 1 for "none".
WidePolynomial take_optional_crc(Arguments& arguments);

}  // namespace fecsim
