#include "fecsim/circuits/hdl/module.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace fecsim::hdl {
namespace {

void collect_names(const Expression& expression, std::set<std::string>& names) {
  if (expression.kind != Expression::Kind::constant) names.insert(expression.text);
  for (const Expression& operand : expression.operands) collect_names(operand, names);
}

using ReadBits = std::map<std::string, std::vector<bool>>;

void mark_read_bits(const Expression& expression, ReadBits& read) {
  if (expression.kind == Expression::Kind::wire || expression.kind == Expression::Kind::part) {
    std::fill_n(read.at(expression.text).begin() + expression.low, std::max(expression.width, 1U),
                true);
  }
  for (const Expression& operand : expression.operands) mark_read_bits(operand, read);
}

}  // namespace

Wire& Module::add(Wire::Role role, const std::string& name, std::uint32_t width) {
  if (!names_.insert(name).second) throw std::logic_error("two wires are named " + name);
  wires_.push_back(
      {role, {Expression::Kind::wire, width, name}, {}, std::exchange(next_comment_, "")});
  return wires_.back();
}

Expression Module::input(const std::string& name, std::uint32_t width) {
  return add(Wire::Role::input, name, width).whole;
}

Expression Module::wire(const std::string& name, Expression value) {
  Wire& added = add(Wire::Role::inner, name, value.width);
  added.drivers.push_back({added.whole, std::move(value)});
  return added.whole;
}

Expression Module::wire_of_parts(const std::string& name, Expressions parts) {
  std::uint32_t width = 0;
  for (const Expression& part : parts) width += std::max(part.width, 1U);
  Wire& added = add(Wire::Role::inner, name, width);
  std::uint32_t first = 0;
  for (Expression& part : parts) {
    const std::uint32_t count = part.width;
    added.drivers.push_back({added.whole.slice(first, count), std::move(part)});
    first += std::max(count, 1U);
  }
  return added.whole;
}

Expression Module::common_wire(const std::string& name, Expression value) {
  if (names_.contains(name)) return {Expression::Kind::wire, value.width, name};
  return wire(name, std::move(value));
}

void Module::output(const std::string& name, Expression value) {
  wire(name, std::move(value));
  wires_.back().role = Wire::Role::output;
}

void Module::output_of_parts(const std::string& name, Expressions parts) {
  wire_of_parts(name, std::move(parts));
  wires_.back().role = Wire::Role::output;
}

Expression Module::lookup(const std::string& name, const Table& table, Expression index) {
  tables_.try_emplace(name, table);
  return {Expression::Kind::lookup, table.width, name, 0, {std::move(index)}};
}

void Module::prune() {
  std::set<std::string> used;
  const auto is_unused = [&](const Wire& wire) {
    return wire.role == Wire::Role::inner && !used.contains(wire.whole.text);
  };
  for (std::size_t i = wires_.size(); i-- > 0;) {
    if (is_unused(wires_[i])) continue;
    for (const Wire::Driver& driver : wires_[i].drivers) collect_names(driver.value, used);
  }
  for (std::size_t i = 1; i < wires_.size(); ++i) {
    if (is_unused(wires_[i - 1]) && wires_[i].comment.empty())
      wires_[i].comment = wires_[i - 1].comment;
  }
  std::erase_if(wires_, is_unused);
  std::erase_if(tables_, [&](const auto& table) { return !used.contains(table.first); });
  declare_unread_bits();
}

void Module::declare_unread_bits() {
  ReadBits read;
  for (const Wire& wire : wires_) {
    read[wire.whole.text].resize(std::max(wire.whole.width, 1U), wire.role == Wire::Role::output);
    for (const Wire::Driver& driver : wire.drivers) mark_read_bits(driver.value, read);
  }
  Expressions unread;
  for (const Wire& wire : wires_) {
    const std::vector<bool>& bits = read.at(wire.whole.text);
    for (auto first = bits.begin(); (first = std::find(first, bits.end(), false)) != bits.end();) {
      const auto end = std::find(first, bits.end(), true);
      unread.push_back(wire.whole.slice(first - bits.begin(), end - first));
      first = end;
    }
  }
  if (unread.empty()) return;
  explain("No output needs these bits. The name tells a linter so, and synthesis drops them.");
  wire("unused_bits", concatenate(std::move(unread)));
}

}  // namespace fecsim::hdl
