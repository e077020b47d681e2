#include "fecsim/codecs/algebra/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "fecsim/core/error.hpp"
#include "fecsim/core/words/prime_powers.hpp"

namespace fecsim {

std::uint32_t default_field_polynomial(unsigned m) {
  constexpr std::array<std::uint32_t, max_field_degree> polynomials{
      0x3,   0x7,   0xB,   0x13,   0x25,   0x43,   0x89,   0x11D,
      0x211, 0x409, 0x805, 0x1053, 0x201B, 0x4443, 0x8003, 0x1100B};
  return polynomials.at(m - 1);
}

unsigned smallest_field_degree(std::uint32_t n) {
  return std::max<unsigned>(std::bit_width(n), 2);
}

Field::Field(unsigned m, std::uint64_t polynomial)
    : degree_(m),
      polynomial_(static_cast<std::uint32_t>(polynomial)),
      order_((1U << m) - 1),
      logs_(order_ + 1, 2 * order_),
      powers_(4 * std::size_t{order_} + 1) {
  const auto refuse = [&](const std::string& fault) {
    throw InputError(
        fmt::format("poly=0x{:X} {}; GF(2^{}) needs a primitive polynomial of degree {} with its "
                    "leading term, such as 0x{:X}",
                    polynomial, fault, m, m, default_field_polynomial(m)));
  };
  if (polynomial >> m != 1) refuse(fmt::format("has degree {}", std::bit_width(polynomial) - 1));
  if (!fill_tables([&](std::uint32_t a) { return a << 1 ^ (a >> (m - 1) != 0 ? polynomial_ : 0); }))
    refuse("is not primitive");
}

Field Field::of_size(std::uint32_t q) {
  if (q < 2 || q > max_alphabet_size)
    throw InputError(fmt::format("a field has from 2 to {} elements here", max_alphabet_size));
  if (const std::optional<PrimePower> power = as_prime_power(q)) {
    return power->prime == 2 ? Field(power->exponent)
                             : Field(Odd{power->prime, power->exponent, q});
  }
  std::uint32_t below = q;
  std::uint32_t above = q;
  while (!as_prime_power(below)) --below;
  while (!as_prime_power(above)) ++above;
  throw InputError(
      fmt::format("no field has {} elements; q must be a prime or a power of one, such as {} or {}",
                  q, below, above));
}

// Alpha is a root of x^m + rest. In a prime field that makes it -rest, so rest counts down.
Field::Field(Odd odd)
    : degree_(odd.degree),
      polynomial_(0),
      order_(odd.size - 1),
      logs_(odd.size, 2 * order_),
      powers_(4 * std::size_t{order_} + 1),
      characteristic_(odd.prime) {
  const std::uint32_t top_place = odd.size / odd.prime;
  std::vector<std::uint32_t> carries(odd.prime);  // of each top digit, times x^m
  for (std::uint32_t tried = 1; polynomial_ == 0; ++tried) {
    const std::uint32_t rest = odd.degree == 1 ? odd.prime - tried : tried;
    if (rest % odd.prime == 0) continue;
    for (std::uint32_t top = 1; top < odd.prime; ++top)
      carries[top] = add_digits(carries[top - 1], rest, odd.prime, true);
    if (fill_tables([&](std::uint32_t a) {
          return add_digits(a % top_place * odd.prime, carries[a / top_place], odd.prime);
        }))
      polynomial_ = odd.size + rest;
  }
  for (std::uint32_t a = 0; a < odd.size; ++a)
    successor_logs_.push_back(logs_[add_digits(a, 1, odd.prime)]);
}

bool Field::fill_tables(const std::function<std::uint32_t(std::uint32_t)>& times_alpha) {
  std::uint32_t power = 1;
  for (std::uint32_t exponent = 0; exponent < order_; ++exponent) {
    powers_[exponent] = powers_[exponent + order_] = static_cast<Element>(power);
    logs_[power] = exponent;
    power = times_alpha(power);
    if ((power == 1) != (exponent + 1 == order_)) return false;
  }
  return true;
}

}  // namespace fecsim
