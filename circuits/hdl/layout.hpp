#pragma once

#include <string>
#include <string_view>

#include "fecsim/circuits/hdl/expression.hpp"

// What the two languages' printers share.
namespace fecsim::hdl {

/// Breaks a statement at spaces, so that it fits the page. Later lines are indented further.
std::string statement(std::string_view text, std::size_t indent = 2);

/// Each line of the text, after the marker.
std::string comment_lines(std::string_view marker, std::string_view text);

/// Binary digits as hexadecimal ones, filled up with zeros on the left.
std::string hex_digits(std::string_view binary);

/// Whether an expression needs brackets as an operand.
bool is_compound(const Expression& expression);

}  // namespace fecsim::hdl
