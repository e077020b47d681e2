#include "fecsim/circuits/hdl/expression.hpp"

#include <algorithm>
#include <iterator>

namespace fecsim::hdl {
namespace {

using Kind = Expression::Kind;

/// Up to this many terms are written as a chain, which is then no deeper than a tree.
constexpr std::size_t longest_chain = 3;
/// A mask of this size fits a line.
constexpr std::uint32_t widest_mask = 128;

template <typename... Operands>
Expression operation(Kind kind, std::uint32_t width, Operands... operands) {
  Expression result{kind, width, ""};
  (result.operands.push_back(std::move(operands)), ...);
  return result;
}

bool is_all(const Expression& a, char digit) {
  return a.kind == Kind::constant && a.text.find_first_not_of(digit) == std::string::npos;
}

/// `neutral` is the digit that changes nothing.
Expression combine(Kind kind, Expressions terms, char neutral) {
  const std::uint32_t width = terms.empty() ? 0 : terms[0].width;
  std::erase_if(terms, [&](const Expression& term) { return is_all(term, neutral); });
  if (terms.empty()) return {Kind::constant, width, std::string(std::max(width, 1U), neutral)};
  for (Expression& term : terms) {
    if (terms.size() == 1 || (kind == Kind::all_of && is_all(term, '0'))) return std::move(term);
  }
  if (terms.size() <= longest_chain || kind == Kind::all_of)
    return {kind, width, "", 0, std::move(terms)};
  if (width == 0) {
    Expression all = concatenate(std::move(terms));
    return kind == Kind::sum ? parity(std::move(all)) : nonzero(std::move(all));
  }
  const auto middle = terms.begin() + std::ssize(terms) / 2;
  return operation(kind, width, combine(kind, {terms.begin(), middle}, neutral),
                   combine(kind, {middle, terms.end()}, neutral));
}

/// Keeps a & b & c flat.
Expressions joined(Kind kind, Expression a, Expression b) {
  Expressions terms;
  if (a.kind == kind) {
    terms = std::move(a.operands);
  } else {
    terms.push_back(std::move(a));
  }
  terms.push_back(std::move(b));
  return terms;
}

}  // namespace

Expression Expression::slice(std::uint32_t first, std::uint32_t count) const {
  if (kind == Kind::constant) {
    const std::uint32_t digits = std::max(count, 1U);
    return {kind, count, text.substr(width - first - digits, digits)};
  }
  return count == width ? *this : Expression{Kind::part, count, text, low + first};
}

Expression constant_bit(bool value) {
  return {Kind::constant, 0, value ? "1" : "0"};
}

Expression constant(std::uint64_t value, std::uint32_t width) {
  std::string digits(width, '0');
  for (auto digit = digits.rbegin(); value != 0; ++digit, value >>= 1) *digit += value & 1;
  return {Kind::constant, width, digits};
}

Expression concatenate(Expressions parts) {
  if (parts.size() == 1 && !parts[0].is_bit()) return std::move(parts[0]);
  std::uint32_t width = 0;
  for (const Expression& part : parts) width += std::max(part.width, 1U);
  return {Kind::concatenation, width, "", 0, std::move(parts)};
}

Expression all_of(Expressions terms) {
  return combine(Kind::all_of, std::move(terms), '1');
}

Expression any_of(Expressions terms) {
  return combine(Kind::any_of, std::move(terms), '0');
}

Expression sum(Expressions terms) {
  return combine(Kind::sum, std::move(terms), '0');
}

Expression operator~(Expression a) {
  if (a.kind == Kind::complement) return std::move(a.operands[0]);
  if (a.kind == Kind::constant && a.is_bit()) return constant_bit(a.text == "0");
  const std::uint32_t width = a.width;
  return operation(Kind::complement, width, std::move(a));
}

Expression operator&(Expression a, Expression b) {
  return all_of(joined(Kind::all_of, std::move(a), std::move(b)));
}

Expression operator|(Expression a, Expression b) {
  return any_of(joined(Kind::any_of, std::move(a), std::move(b)));
}

Expression operator^(Expression a, Expression b) {
  return sum({std::move(a), std::move(b)});
}

Expression parity(Expression vector) {
  return operation(Kind::parity, 0, std::move(vector));
}

Expression parity(const Expression& vector, const std::vector<bool>& mask) {
  Expressions terms;
  for (std::uint32_t first = 0; first < vector.width; first += widest_mask) {
    const Expression piece = vector.slice(first, std::min(widest_mask, vector.width - first));
    Expression digits = constant(0, piece.width);
    Expressions bits;
    for (std::uint32_t i = 0; i < piece.width; ++i) {
      if (!mask[first + i]) continue;
      digits.text[piece.width - 1 - i] = '1';
      bits.push_back(piece[i]);
    }
    terms.push_back(bits.size() <= longest_chain ? sum(std::move(bits)) : parity(piece & digits));
  }
  return sum(std::move(terms));
}

Expression parity(const Expression& vector, std::uint64_t mask) {
  std::vector<bool> bits(vector.width);
  for (std::uint32_t i = 0; i < vector.width; ++i, mask >>= 1) bits[i] = (mask & 1) != 0;
  return parity(vector, bits);
}

Expression nonzero(Expression vector) {
  return operation(Kind::nonzero, 0, std::move(vector));
}

Expression equal(Expression a, Expression b) {
  return operation(Kind::equal, 0, std::move(a), std::move(b));
}

Expression equal(Expression vector, std::uint64_t value) {
  Expression digits = constant(value, vector.width);
  return equal(std::move(vector), std::move(digits));
}

Expression gated(Expression vector, Expression enable) {
  const std::uint32_t width = vector.width;
  if (is_all(enable, '1')) return vector;
  if (is_all(enable, '0')) return constant(0, width);
  return operation(Kind::gated, width, std::move(vector), std::move(enable));
}

}  // namespace fecsim::hdl
