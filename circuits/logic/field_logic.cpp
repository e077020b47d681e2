#include "fecsim/circuits/logic/field_logic.hpp"

#include <fmt/format.h>

#include <bit>

namespace fecsim::hdl {

Element FieldLogic::power(Element a, std::int64_t exponent) const {
  return a == 0 ? 0 : field_.power_of_alpha(exponent * field_.log(a).value);
}

Expressions FieldLogic::weighted_sum(const Expression& bits,
                                     const std::function<Element(std::uint32_t)>& column) const {
  Expressions sums;
  std::vector<bool> mask(bits.width);
  for (unsigned row = 0; row < field_.degree(); ++row) {
    for (std::uint32_t i = 0; i < bits.width; ++i) mask[i] = (column(i) >> row & 1) != 0;
    sums.push_back(parity(bits, mask));
  }
  return sums;
}

std::vector<std::uint64_t> FieldLogic::masks_of(const ElementMap& map) const {
  std::vector<std::uint64_t> masks(field_.degree());
  for (unsigned i = 0; i < masks.size(); ++i) {
    const std::uint64_t image = map(1U << i);
    for (unsigned row = 0; row < masks.size(); ++row) masks[row] |= (image >> row & 1) << i;
  }
  return masks;
}

Expressions FieldLogic::linear(const Expression& a, const ElementMap& map) const {
  return weighted_sum(a, [&](std::uint32_t i) { return map(1U << i); });
}

Expression FieldLogic::shared_linear(const Expression& a, const ElementMap& map) const {
  Expressions bits;
  for (const std::uint64_t mask : masks_of(map)) {
    bits.push_back(
        std::popcount(mask) <= 1
            ? parity(a, mask)
            : circuit_.common_wire(fmt::format("{}_xor_{:x}", a.text, mask), parity(a, mask)));
  }
  return concatenate(std::move(bits));
}

Expressions FieldLogic::product(const Expression& early, const Expression& late) const {
  std::vector<Expressions> rows(field_.degree());
  for (unsigned j = 0; j < rows.size(); ++j) {
    const Expression multiple =
        shared_linear(early, [&](Element a) { return field_.multiply(a, Log{j}); });
    for (unsigned row = 0; row < rows.size(); ++row) rows[row].push_back(multiple.operands[row]);
  }
  Expressions bits;
  for (Expressions& row : rows) bits.push_back(parity(late & concatenate(std::move(row))));
  return bits;
}

Expression FieldLogic::lookup(const std::string& name, const std::string& comment,
                              const ElementMap& map, const Expression& a) const {
  Table table{field_.degree(), {}, comment};
  for (std::uint32_t x = 0; x <= field_.order(); ++x) table.values.push_back(map(x));
  return circuit_.lookup(name, table, a);
}

}  // namespace fecsim::hdl
