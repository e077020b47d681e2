#pragma once

#include <cstdint>
#include <string>
#include <vector>

// Combinational logic, in no particular language.
namespace fecsim::hdl {

/// A bit or a vector of bits. The functions below build it, and fold constant bits as they go.
struct Expression {
  enum class Kind : std::uint8_t {
    constant,
    wire,
    part,  // a bit or a slice of a wire
    concatenation,
    complement,
    all_of,
    any_of,
    sum,
    parity,
    nonzero,
    equal,
    gated,
    lookup,
  };

  Kind kind = Kind::constant;
  /// Zero for a bit, which VHDL tells from a vector of one.
  std::uint32_t width = 0;
  /// The name of a wire or table, or a constant's binary digits from the top.
  std::string text = "0";
  /// Where a part starts.
  std::uint32_t low = 0;
  std::vector<Expression> operands{};

  bool is_bit() const { return width == 0; }
  /// These two take a wire, a slice or a constant.
  Expression operator[](std::uint32_t index) const { return slice(index, 0); }
  Expression slice(std::uint32_t first, std::uint32_t count) const;
};

using Expressions = std::vector<Expression>;

Expression constant_bit(bool value);
Expression constant(std::uint64_t value, std::uint32_t width);
/// The first is the lowest.
Expression concatenate(Expressions parts);

/// AND, OR and XOR of bits, or of vectors of one width. An empty list gives a bit.
Expression all_of(Expressions terms);
Expression any_of(Expressions terms);
Expression sum(Expressions terms);
Expression operator~(Expression a);
Expression operator&(Expression a, Expression b);
Expression operator|(Expression a, Expression b);
Expression operator^(Expression a, Expression b);

Expression parity(Expression vector);
/// The XOR of the bits of a wire or slice that the mask selects.
Expression parity(const Expression& vector, const std::vector<bool>& mask);
Expression parity(const Expression& vector, std::uint64_t mask);
Expression nonzero(Expression vector);
Expression equal(Expression a, Expression b);
Expression equal(Expression vector, std::uint64_t value);
/// The vector if `enable` is set, and otherwise zero.
Expression gated(Expression vector, Expression enable);

}  // namespace fecsim::hdl
