#pragma once

#include <cstdint>

#include "fecsim/core/words.hpp"

namespace fecsim {

inline constexpr std::uint32_t max_alphabet_size = 1U << 16;

/// The values that a symbol takes, and how they add. By default those are all values of its bits,
/// under XOR. With p^m values for a prime p, the base-p digits add modulo p, as in GF(p^m). With
/// any other number, the symbols add modulo that.
///
/// Words hold the symbols as bits in any case, and decoders state corrections as bits to flip.
class Alphabet {
 public:
  Alphabet() = default;
  /// A power of two gives the default. Throws InputError unless the size is from 2 to 65536.
  explicit Alphabet(std::uint32_t size);

  bool is_bits() const { return size_ == 0; }
  std::uint32_t size(unsigned symbol_bits) const { return is_bits() ? 1U << symbol_bits : size_; }
  /// The bits that hold a symbol, and those that a count of bit errors takes it for.
  unsigned stored_bits(unsigned symbol_bits) const;
  unsigned counted_bits(unsigned symbol_bits) const { return is_bits() ? symbol_bits : 1; }

  Symbol add(Symbol a, Symbol b) const { return is_bits() ? a ^ b : combine(a, b, false); }
  Symbol subtract(Symbol a, Symbol b) const { return is_bits() ? a ^ b : combine(a, b, true); }

  bool operator==(const Alphabet&) const = default;

 private:
  Symbol combine(Symbol a, Symbol b, bool negates_b) const;

  std::uint32_t size_ = 0;
  std::uint32_t radix_ = 0;
};

}  // namespace fecsim
