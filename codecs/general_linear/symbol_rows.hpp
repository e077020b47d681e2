#pragma once

#include <string>

#include "fecsim/codecs/algebra/field_matrix.hpp"
#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// A matrix of symbols as text, a row on each line. Up to q = 10, a row may be a run of digits.
/// Throws InputError.
FieldMatrix parse_symbol_rows(std::string_view text, const Field& field);

/// The rows that a parameter holds, which become canonical, or those of the file that it names.
FieldMatrix take_symbol_rows(Arguments& arguments, const std::string& name, const Field& field);

}  // namespace fecsim
