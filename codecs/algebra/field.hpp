#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/words.hpp"

namespace fecsim {

/// An element of GF(2^m): bit i is the coefficient of alpha^i. Addition is XOR.
using Element = Symbol;

/// The logarithm of an element. That of zero is so large that any product with it looks up zero.
struct Log {
  std::uint32_t value = 0;
};

inline constexpr unsigned max_field_degree = 16;

std::uint32_t default_field_polynomial(unsigned m);
/// The least m >= 2 with 2^m - 1 >= n.
unsigned smallest_field_degree(std::uint32_t n);

/// GF(2^m) for m = 1 to 16, by tables of logarithms.
class Field {
 public:
  /// Throws InputError unless the polynomial is primitive and of degree m.
  Field(unsigned m, std::uint64_t polynomial);
  explicit Field(unsigned m) : Field(m, default_field_polynomial(m)) {}

  unsigned degree() const { return degree_; }
  std::uint32_t polynomial() const { return polynomial_; }
  /// The order of alpha, 2^m - 1.
  std::uint32_t order() const { return order_; }

  /// Any exponent, brought into 0 .. order - 1.
  std::uint32_t reduce(std::int64_t exponent) const {
    return static_cast<std::uint32_t>((exponent % order_ + order_) % order_);
  }
  Element power_of_alpha(std::int64_t exponent) const { return powers_[reduce(exponent)]; }

  Log log(Element a) const { return {logs_[a]}; }
  Element exp(Log a) const { return powers_[a.value]; }
  Element multiply(Log a, Log b) const { return powers_[a.value + b.value]; }
  Element multiply(Element a, Log b) const { return multiply(log(a), b); }
  Element multiply(Element a, Element b) const { return multiply(log(a), log(b)); }
  /// The divisor must not be zero.
  Element divide(Element a, Element b) const { return powers_[logs_[a] + order_ - logs_[b]]; }

 private:
  unsigned degree_;
  std::uint32_t polynomial_;
  std::uint32_t order_;
  std::vector<std::uint32_t> logs_;
  std::vector<Element> powers_;  // two periods, then zeros
};

}  // namespace fecsim
