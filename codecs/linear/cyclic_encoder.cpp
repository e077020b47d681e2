#include "fecsim/codecs/linear/cyclic_encoder.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace fecsim {
namespace {

constexpr std::size_t bytes_per_limb = sizeof(Limb);
constexpr std::size_t byte_values = 256;

/// Word b is the remainder that bit b of a step leaves, counted from the step's last bit.
Words remainders_of_bits(const Field& field, PolynomialView generator, unsigned step_bits) {
  const auto r = static_cast<std::uint32_t>(generator.size() - 1);
  Words remainders(limb_bits, r, field.degree());
  Polynomial power(generator.begin(), generator.end() - 1);  // x^r, then x^(r + 1), ...
  for (unsigned bit = 0; bit < step_bits; ++bit) {
    const auto value = static_cast<Element>(1U << bit % field.degree());
    for (std::uint32_t i = 0; i < r; ++i) {
      remainders[bit].add(r - 1 - i, field.multiply(power[i], value));
    }
    if ((bit + 1) % field.degree() != 0) continue;
    const Element carry = power.back();
    for (std::uint32_t i = r; i-- > 0;) {
      power[i] = (i > 0 ? power[i - 1] : 0) ^ field.multiply(generator[i], carry);
    }
  }
  return remainders;
}

}  // namespace

CyclicEncoder::CyclicEncoder(const Field& symbols, PolynomialView generator)
    : step_bits_(limb_bits - limb_bits % symbols.degree()),
      check_bits_((generator.size() - 1) * symbols.degree()),
      check_limbs_(limbs_for(check_bits_)),
      remainders_(bytes_per_limb * byte_values * check_limbs_) {
  const Words of_bit = remainders_of_bits(symbols, generator, step_bits_);
  for (std::size_t byte = 0; byte < bytes_per_limb; ++byte) {
    Limb* table = &remainders_[byte * byte_values * check_limbs_];
    for (std::size_t value = 1; value < byte_values; ++value) {
      const auto lowest = of_bit[8 * byte + std::countr_zero(value)].limbs();
      const Limb* rest = table + (value & (value - 1)) * check_limbs_;
      std::transform(lowest.begin(), lowest.end(), rest, table + value * check_limbs_,
                     std::bit_xor());
    }
  }
}

void CyclicEncoder::encode(const Words& messages, Words& words) const {
  // A remainder of fixed size stays in registers.
  switch (check_limbs_) {
    case 1:
      return encode_with(std::array<Limb, 1>(), messages, words);
    case 2:
      return encode_with(std::array<Limb, 2>(), messages, words);
    case 4:
      return encode_with(std::array<Limb, 4>(), messages, words);
    default:
      return encode_with(std::vector<Limb>(check_limbs_), messages, words);
  }
}

template <typename Remainder>
void CyclicEncoder::encode_with(Remainder remainder, const Words& messages, Words& words) const {
  const std::size_t size = remainder.size();
  const unsigned step_bits = step_bits_;
  const unsigned kept_bits = limb_bits - step_bits;
  const Limb* tables = remainders_.data();
  const auto step = [&](Limb input) {
    const Limb feedback = input ^ remainder[0] >> kept_bits;
    for (std::size_t i = 0; i < size; ++i) {
      const Limb next = i + 1 < size ? remainder[i + 1] : 0;
      remainder[i] = remainder[i] << (step_bits - 1) << 1 | next >> kept_bits;
    }
    for (std::size_t byte = 0; byte < bytes_per_limb; ++byte) {
      const Limb* row = tables + (byte * byte_values + (feedback >> 8 * byte & 0xFF)) * size;
      for (std::size_t i = 0; i < size; ++i) remainder[i] ^= row[i];
    }
  };

  if (messages.empty()) return;
  const std::size_t message_bits = messages[0].num_bits();
  // The short step comes first, where zeros before the message change nothing.
  const auto head_bits = static_cast<unsigned>((message_bits - 1) % step_bits + 1);
  for (std::size_t index = 0; index < messages.size(); ++index) {
    const ConstWord message = messages[index];
    const Word word = words[index];
    std::fill(remainder.begin(), remainder.end(), 0);
    step(message.bits(0, head_bits));
    for (std::size_t bit = head_bits; bit < message_bits; bit += step_bits) {
      step(message.bits(bit, step_bits));
    }
    for (std::size_t i = 0; i < message.limbs().size(); ++i) word.limbs()[i] ^= message.limbs()[i];
    for (std::size_t i = 0; i < size; ++i) {
      const auto count = std::min<std::size_t>(limb_bits, check_bits_ - i * limb_bits);
      word.add_bits(message_bits + i * limb_bits, count, remainder[i] >> (limb_bits - count));
    }
  }
}

void encode_by_division(const Field& field, PolynomialView generator, const Words& messages,
                        Words& words) {
  Polynomial rest;
  for (std::size_t index = 0; index < messages.size(); ++index) {
    const ConstWord message = messages[index];
    const Word word = words[index];
    rest.assign(word.size(), 0);
    for (std::uint32_t i = 0; i < message.size(); ++i) rest[word.size() - 1 - i] = message[i];
    divide(field, rest, generator);
    add_bit_range(message, 0, word, 0, message.num_bits());
    for (std::size_t i = 0; i < rest.size(); ++i)
      word.add(word.size() - 1 - i, field.negate(rest[i]));
  }
}

}  // namespace fecsim
