#pragma once

#include <cstdint>

#include "fecsim/codecs/algebra/locators/key_equation.hpp"
#include "fecsim/core/arguments.hpp"
#include "fecsim/core/codec.hpp"

// The parameters q, m, poly, correct and solver, which the algebraic codes share. Each take_
// function reads one, drops it from the canonical spec if it is at its default, and throws
// InputError.
namespace fecsim {

Parameter field_degree_parameter();
Parameter field_polynomial_parameter();
Parameter radius_parameter();

/// If poly is given, and could be that of a field.
std::optional<unsigned> degree_of_field_polynomial(const Arguments& arguments);

unsigned take_field_degree(Arguments& arguments, std::uint32_t length);
Field take_field(Arguments& arguments, unsigned m);
/// The default is t, or `usual` if that is lower.
std::uint32_t take_radius(Arguments& arguments, std::uint32_t t, std::uint32_t usual = UINT32_MAX);

/// `q`, for a code that is binary by default.
Parameter alphabet_parameter();
/// Throws InputError if the spec gives one of these, which have no meaning with its q.
void refuse_beside_q(const Arguments& arguments, const std::vector<std::string>& names);

/// A polynomial over the field, made monic: its value at x = q, its coefficients with the highest
/// first, or a sum of terms.
Polynomial read_polynomial(const Arguments& arguments, const std::string& name, const Field& field,
                           std::uint32_t max_degree);

Parameter solver_parameter();
/// Throws InputError if that solver cannot serve this radius.
Solver parse_solver(const std::string& choice, std::uint32_t radius);

/// What `fecsim info` says of a cyclic code.
std::vector<Fact> cyclic_code_facts(const Field& field, std::string generator);

}  // namespace fecsim
