#include <fmt/format.h>

#include <algorithm>

#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/circuits/hdl/layout.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::hdl {
namespace {

std::string verilog(const Expression& expression);

// Reductions get brackets too: a ^ ^b is legal, but hard to read.
std::string verilog_operand(const Expression& expression) {
  using enum Expression::Kind;
  const Expression::Kind kind = expression.kind;
  const bool is_open = is_compound(expression) || kind == parity || kind == nonzero ||
                       kind == equal || kind == gated;
  return is_open ? '(' + verilog(expression) + ')' : verilog(expression);
}

// Two unary operators in a row are not legal.
std::string verilog_reduction(char symbol, const Expression& vector) {
  return symbol + (vector.kind == Expression::Kind::complement ? '(' + verilog(vector) + ')'
                                                               : verilog_operand(vector));
}

std::string verilog_chain(const Expressions& operands, std::string_view symbol) {
  std::vector<std::string> terms(operands.size());
  std::ranges::transform(operands, terms.begin(), verilog_operand);
  return join(terms, symbol);
}

std::string verilog(const Expression& expression) {
  using enum Expression::Kind;
  const auto& [kind, width, text, low, operands] = expression;
  switch (kind) {
    case constant:
      return width == 0 ? "1'b" + text : fmt::format("{}'h{}", width, hex_digits(text));
    case wire:
      return text;
    case part:
      return width == 0 ? fmt::format("{}[{}]", text, low)
                        : fmt::format("{}[{}:{}]", text, low + width - 1, low);
    case concatenation: {
      std::vector<std::string> parts(operands.size());
      std::ranges::transform(operands, parts.rbegin(), verilog);
      return '{' + join(parts, ", ") + '}';
    }
    case complement:
      return '~' + verilog_operand(operands[0]);
    case all_of:
      return verilog_chain(operands, " & ");
    case any_of:
      return verilog_chain(operands, " | ");
    case sum:
      return verilog_chain(operands, " ^ ");
    case parity:
      return verilog_reduction('^', operands[0]);
    case nonzero:
      return verilog_reduction('|', operands[0]);
    case equal:
      return verilog_chain(operands, " == ");
    case gated:
      return fmt::format("{} ? {} : {}'h0", verilog_operand(operands[1]),
                         verilog_operand(operands[0]), width);
    case lookup:
      return fmt::format("{}({})", text, verilog(operands[0]));
  }
  return "";
}

std::string verilog_declaration(const Expression& wire) {
  return wire.is_bit() ? "wire " + wire.text
                       : fmt::format("wire [{}:0] {}", wire.width - 1, wire.text);
}

std::string verilog_table(const std::string& name, const Table& table) {
  std::string text = fmt::format("\n{0}  function [{1}:0] {2}(input [{1}:0] x);\n    case (x)",
                                 comment_lines("  //", table.comment), table.width - 1, name);
  for (std::size_t x = 0; x < table.values.size(); ++x) {
    text += fmt::format("{}{}: {} = {};", x % 2 == 0 ? "\n      " : "  ",
                        verilog(constant(x, table.width)), name,
                        verilog(constant(table.values[x], table.width)));
  }
  return text + "\n    endcase\n  endfunction\n";
}

std::string verilog_logic(const Wire& wire) {
  std::string text = wire.comment.empty() ? "" : '\n' + comment_lines("  //", wire.comment);
  if (wire.role == Wire::Role::inner) {
    const std::string declaration = verilog_declaration(wire.whole);
    if (wire.drivers[0].target.kind == Expression::Kind::wire)
      return text + statement(declaration + " = " + verilog(wire.drivers[0].value) + ';');
    text += statement(declaration + ';');
  }
  for (const auto& [target, value] : wire.drivers)
    text += statement(fmt::format("assign {} = {};", verilog(target), verilog(value)));
  return text;
}

}  // namespace

std::string to_verilog(const Module& circuit) {
  std::vector<std::string> ports;
  std::string body;
  for (const auto& [name, table] : circuit.tables()) body += verilog_table(name, table);
  for (const Wire& wire : circuit.wires()) {
    if (wire.role != Wire::Role::inner) {
      ports.push_back((wire.role == Wire::Role::input ? "  input  " : "  output ") +
                      verilog_declaration(wire.whole));
    }
    body += verilog_logic(wire);
  }
  return fmt::format("module {} (\n{}\n);\n{}\nendmodule\n", circuit.name(), join(ports, ",\n"),
                     body);
}

}  // namespace fecsim::hdl
