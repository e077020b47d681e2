#include <fmt/format.h>

#include <algorithm>

#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/circuits/hdl/layout.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::hdl {
namespace {

// VHDL-93 has no reduction operators. {0} is the function's name, and {1} the operator.
constexpr std::string_view vhdl_reduction = R"(
  -- A balanced tree of {1} gates.
  function {0}(v : std_logic_vector) return std_logic is
    constant bits : std_logic_vector(v'length - 1 downto 0) := v;
    constant half : natural := v'length / 2;
  begin
    if half = 0 then
      return bits(0);
    end if;
    return {0}(bits(bits'high downto half)) {1} {0}(bits(half - 1 downto 0));
  end function;
)";

constexpr std::string_view vhdl_equal = R"(
  function equal(a, b : std_logic_vector) return std_logic is
  begin
    if a = b then
      return '1';
    end if;
    return '0';
  end function;
)";

constexpr std::string_view vhdl_gated = R"(
  function gated(v : std_logic_vector; enable : std_logic) return std_logic_vector is
    constant mask : std_logic_vector(v'range) := (others => enable);
  begin
    return v and mask;
  end function;
)";

std::string vhdl(const Expression& expression);

/// A hexadecimal literal has a multiple of four bits, so any others go in front of it.
std::string vhdl_literal(const std::string& digits) {
  constexpr std::size_t longest_binary = 17;
  const std::size_t spare = digits.size() % 4;
  if (spare == 0) return fmt::format("x\"{}\"", hex_digits(digits));
  if (digits.size() <= longest_binary) return '"' + digits + '"';
  return fmt::format("(\"{}\" & {})", digits.substr(0, spare), vhdl_literal(digits.substr(spare)));
}

std::string vhdl_operand(const Expression& expression) {
  const bool is_open = is_compound(expression) || expression.kind == Expression::Kind::complement ||
                       expression.kind == Expression::Kind::concatenation;
  return is_open ? '(' + vhdl(expression) + ')' : vhdl(expression);
}

std::string vhdl_chain(const Expressions& operands, std::string_view symbol) {
  std::vector<std::string> terms(operands.size());
  std::ranges::transform(operands, terms.begin(), vhdl_operand);
  return join(terms, symbol);
}

std::string vhdl_call(std::string_view function, const Expressions& operands) {
  std::vector<std::string> arguments(operands.size());
  std::ranges::transform(operands, arguments.begin(), vhdl);
  return fmt::format("{}({})", function, join(arguments, ", "));
}

std::string vhdl(const Expression& expression) {
  using enum Expression::Kind;
  const auto& [kind, width, text, low, operands] = expression;
  switch (kind) {
    case constant:
      return width == 0 ? '\'' + text + '\'' : vhdl_literal(text);
    case wire:
      return text;
    case part:
      return width == 0 ? fmt::format("{}({})", text, low)
                        : fmt::format("{}({} downto {})", text, low + width - 1, low);
    case concatenation:
      if (width == 1) return fmt::format("std_logic_vector'(0 => {})", vhdl(operands[0]));
      return vhdl_chain({operands.rbegin(), operands.rend()}, " & ");
    case complement:
      return "not " + vhdl_operand(operands[0]);
    case all_of:
      return vhdl_chain(operands, " and ");
    case any_of:
      return vhdl_chain(operands, " or ");
    case sum:
      return vhdl_chain(operands, " xor ");
    case parity:
      return vhdl_call("parity", operands);
    case nonzero:
      return vhdl_call("nonzero", operands);
    case equal:
      return vhdl_call("equal", operands);
    case gated:
      return vhdl_call("gated", operands);
    case lookup:
      return fmt::format("{}(to_integer(to_01(unsigned({}))))", text, vhdl(operands[0]));
  }
  return "";
}

std::string vhdl_type(std::uint32_t width) {
  return width == 0 ? "std_logic" : fmt::format("std_logic_vector({} downto 0)", width - 1);
}

std::string vhdl_table(const std::string& name, const Table& table) {
  std::vector<std::string> values;
  values.reserve(table.values.size());
  for (const std::uint32_t value : table.values)
    values.push_back(vhdl(constant(value, table.width)));
  return fmt::format(
      "\n{}  type {}_values is array (0 to {}) of {};\n{}", comment_lines("  --", table.comment),
      name, values.size() - 1, vhdl_type(table.width),
      statement(fmt::format("constant {0} : {0}_values := ({1});", name, join(values, ", "))));
}

/// Those that the statements call.
std::string vhdl_functions(const std::string& statements) {
  const auto calls = [&](const char* start) { return statements.find(start) != std::string::npos; };
  std::string text;
  if (calls("parity(")) text += fmt::format(vhdl_reduction, "parity", "xor");
  if (calls("nonzero(")) text += fmt::format(vhdl_reduction, "nonzero", "or");
  if (calls("equal(")) text += vhdl_equal;
  if (calls("gated(")) text += vhdl_gated;
  return text;
}

}  // namespace

std::string to_vhdl(const Module& circuit) {
  std::vector<std::string> ports;
  std::string tables;
  std::string signals;
  std::string statements;
  for (const auto& [name, table] : circuit.tables()) tables += vhdl_table(name, table);
  for (const auto& [role, whole, drivers, comment] : circuit.wires()) {
    if (role == Wire::Role::inner) {
      signals += fmt::format("  signal {} : {};\n", whole.text, vhdl_type(whole.width));
    } else {
      ports.push_back(fmt::format("    {} : {} {}", whole.text,
                                  role == Wire::Role::input ? "in" : "out",
                                  vhdl_type(whole.width)));
    }
    if (!comment.empty()) statements += '\n' + comment_lines("  --", comment);
    for (const auto& [target, value] : drivers)
      statements += statement(fmt::format("{} <= {};", vhdl(target), vhdl(value)));
  }
  return fmt::format(
      "library ieee;\nuse ieee.std_logic_1164.all;\n{1}\n"
      "entity {0} is\n  port (\n{2}\n  );\nend entity;\n\n"
      "architecture rtl of {0} is\n{3}{4}\n{5}begin\n{6}\nend architecture;\n",
      circuit.name(), tables.empty() ? "" : "use ieee.numeric_std.all;\n", join(ports, ";\n"),
      vhdl_functions(statements), tables, signals, statements);
}

}  // namespace fecsim::hdl
