#include "fecsim/core/alphabet.hpp"

#include <fmt/format.h>

#include <bit>

#include "fecsim/core/error.hpp"
#include "fecsim/core/words/prime_powers.hpp"

namespace fecsim {

Alphabet::Alphabet(std::uint32_t size) {
  if (size < 2 || size > max_alphabet_size)
    throw InputError(
        fmt::format("an alphabet has 2 to {} values, not {}", max_alphabet_size, size));
  if (std::has_single_bit(size)) return;
  size_ = size;
  radix_ = as_prime_power(size).value_or(PrimePower{size}).prime;
}

unsigned Alphabet::stored_bits(unsigned symbol_bits) const {
  return is_bits() ? symbol_bits : std::bit_width(size_);
}

Symbol Alphabet::combine(Symbol a, Symbol b, bool negates_b) const {
  return static_cast<Symbol>(add_digits(a, b, radix_, negates_b));
}

}  // namespace fecsim
