#pragma once

#include <memory>

#include "fecsim/codecs/matrices/standard_form.hpp"
#include "fecsim/core/arguments.hpp"

// Any linear code over any field, decoded by a table of syndromes or a search among its codewords.
namespace fecsim {

/// Roughly the nanoseconds that its decoder takes for the worst word.
double cost_of_decoding(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius);
inline constexpr double max_cost_of_decoding = 0x1p28;

/// The distance is a lower bound. A radius beyond half of it needs q > 2 and a practical
/// CosetTable.
std::shared_ptr<const Codec> make_matrix_code(StandardForm form, std::uint32_t distance,
                                              std::uint32_t radius, std::vector<Fact> facts = {});

/// The same with the radius that `correct` asks for, for a codec with `decoder` too. Without a
/// distance, it finds the exact one. Throws InputError if the code is too large for that or for its
/// decoder, unless `correct` is 0 or another decoder is asked for.
std::shared_ptr<const Codec> take_matrix_code(Arguments& arguments, StandardForm form,
                                              std::optional<std::uint32_t> distance = {},
                                              std::vector<Fact> facts = {},
                                              std::uint32_t usual_radius = UINT32_MAX);

/// The field that `q` names.
FieldPointer take_symbol_field(const Arguments& arguments);

}  // namespace fecsim
