#pragma once

#include <functional>

#include "fecsim/circuits/hdl/module.hpp"
#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim::hdl {

using ElementMap = std::function<Element(Element)>;

/// Arithmetic in GF(2^m) on vectors of m bits. Operands are wires.
class FieldLogic {
 public:
  /// Both must outlive this.
  FieldLogic(Module& circuit, const Field& field) : circuit_(circuit), field_(field) {}

  /// Zero for zero, whatever the exponent.
  Element power(Element a, std::int64_t exponent) const;

  /// The bits of the sum of `column(i)` over the ones i of a wire or slice: a XOR tree for each.
  Expressions weighted_sum(const Expression& bits,
                           const std::function<Element(std::uint32_t)>& column) const;
  /// The bits of a function that is linear over GF(2), such as a square or a constant multiple.
  Expressions linear(const Expression& a, const ElementMap& map) const;
  /// The same as a vector, for one of many functions of `a`. They share the wires NAME_xor_MASK.
  Expression shared_linear(const Expression& a, const ElementMap& map) const;
  /// The bits of a product. The field polynomial is folded in on the side of `early`.
  Expressions product(const Expression& early, const Expression& late) const;

  Expression lookup(const std::string& name, const std::string& comment, const ElementMap& map,
                    const Expression& a) const;

 private:
  /// For each bit of the result, the bits of the operand that add up to it.
  std::vector<std::uint64_t> masks_of(const ElementMap& map) const;

  Module& circuit_;
  const Field& field_;
};

}  // namespace fecsim::hdl
