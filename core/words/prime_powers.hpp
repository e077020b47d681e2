#pragma once

#include <cstdint>
#include <optional>

namespace fecsim {

struct PrimePower {
  std::uint32_t prime = 0;
  unsigned exponent = 0;
};

inline std::optional<PrimePower> as_prime_power(std::uint32_t number) {
  if (number < 2) return std::nullopt;
  PrimePower power{2};
  while (number % power.prime != 0)
    power.prime = power.prime > number / power.prime ? number : power.prime + 1;
  for (; number % power.prime == 0; number /= power.prime) ++power.exponent;
  return number == 1 ? std::optional(power) : std::nullopt;
}

/// Digit by digit, without carries.
inline std::uint32_t add_digits(std::uint32_t a, std::uint32_t b, std::uint32_t radix,
                                bool negates_b = false) {
  if (radix == 2) return a ^ b;
  std::uint32_t sum = 0;
  for (std::uint32_t place = 1; (a | b) != 0; place *= radix, a /= radix, b /= radix) {
    const std::uint32_t digit = a % radix + (negates_b ? radix - b % radix : b % radix);
    sum += place * (digit >= radix ? digit - radix : digit);
  }
  return sum;
}

}  // namespace fecsim
