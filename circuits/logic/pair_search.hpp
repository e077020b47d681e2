#pragma once

#include "fecsim/circuits/hdl/module.hpp"
#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim::hdl {

/// How a circuit solves the quadratic equation of a double error. docs/hardware.md has the steps.
enum class Form : std::uint8_t { direct, table, published };

/// The search for one or two binary errors at the locations X = a^0 to a^(length - 1).
struct PairSearch {
  const Field& field;
  Form form;
  std::uint32_t length;
  /// 3 for a narrow-sense code, -1 for a modified one.
  int exponent;
  /// Wires with the sums of X and of X^exponent.
  Expression s1;
  Expression se;
  /// For a modified code: whether the number of errors is odd.
  Expression is_odd = constant_bit(false);
  /// Goes in front of the names of its wires.
  std::string prefix{};
};

struct FoundPair {
  /// Bit i marks an error at a^i, if there are at most two.
  Expression hit;
  /// Whether the sums are those of one error.
  Expression is_single;
  /// Whether the hits, if there are any, can be trusted. It comes sooner than they do, unless the
  /// code is shortened: then they must be counted, since a root may lie beyond its end.
  Expression is_sound;
};

FoundPair search_pair(Module& circuit, const PairSearch& search);

}  // namespace fecsim::hdl
