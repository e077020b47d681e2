#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <vector>

#include "fecsim/core/alphabet.hpp"

namespace fecsim {

/// An element of GF(p^m): digit i in base p is the coefficient of alpha^i. So in GF(2^m) addition
/// is XOR, which code for those fields alone may use.
using Element = Symbol;

/// The logarithm of an element. That of zero is so large that any product with it looks up zero.
struct Log {
  std::uint32_t value = 0;
};

inline constexpr unsigned max_field_degree = 16;

std::uint32_t default_field_polynomial(unsigned m);
/// The least m >= 2 with 2^m - 1 >= n.
unsigned smallest_field_degree(std::uint32_t n);

/// A field of up to 2^16 elements, by tables of logarithms.
class Field {
 public:
  /// GF(2^m). Throws InputError unless the polynomial is primitive and of degree m.
  Field(unsigned m, std::uint64_t polynomial);
  explicit Field(unsigned m) : Field(m, default_field_polynomial(m)) {}
  /// Any field. In a prime one, alpha is the least primitive root; other odd ones have the least
  /// monic primitive polynomial. Throws InputError unless q is a prime power within the limit.
  static Field of_size(std::uint32_t q);

  std::uint32_t size() const { return order_ + 1; }
  std::uint32_t characteristic() const { return characteristic_; }
  Alphabet alphabet() const { return Alphabet(size()); }
  unsigned symbol_bits() const { return std::bit_width(order_); }
  unsigned degree() const { return degree_; }
  /// As its value at x = p.
  std::uint32_t polynomial() const { return polynomial_; }
  /// The order of alpha, q - 1.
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
  /// Neither may be that of zero.
  Log log_of_product(Log a, Log b) const {
    return {std::min(a.value + b.value, a.value + b.value - order_)};
  }
  /// The divisor must not be zero.
  Element divide(Element a, Element b) const { return powers_[logs_[a] + order_ - logs_[b]]; }

  Element add(Element a, Element b) const { return characteristic_ == 2 ? a ^ b : add_odd(a, b); }
  Element negate(Element a) const {
    return characteristic_ == 2 ? a : multiply(a, Log{order_ / 2});
  }
  Element subtract(Element a, Element b) const { return add(a, negate(b)); }

 private:
  struct Odd {
    std::uint32_t prime;
    unsigned degree;
    std::uint32_t size;
  };

  explicit Field(Odd odd);
  /// False if the powers of alpha miss an element.
  bool fill_tables(const std::function<std::uint32_t(std::uint32_t)>& times_alpha);
  Element add_odd(Element a, Element b) const {
    return a == 0 ? b : multiply(a, Log{successor_logs_[divide(b, a)]});
  }

  unsigned degree_;
  std::uint32_t polynomial_;
  std::uint32_t order_;
  std::vector<std::uint32_t> logs_;
  std::vector<Element> powers_;  // two periods, then zeros
  std::uint32_t characteristic_ = 2;
  std::vector<std::uint32_t> successor_logs_;  // of a + 1, by a; in odd fields alone
};

}  // namespace fecsim
