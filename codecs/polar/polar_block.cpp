#include "fecsim/codecs/polar/polar_block.hpp"

#include <algorithm>
#include <bit>

namespace fecsim {

void polar_transform(std::span<Limb> slices) {
  for (std::size_t half = 1; half < slices.size(); half *= 2) {
    for (std::size_t first = 0; first < slices.size(); first += 2 * half) {
      for (std::size_t i = first; i < first + half; ++i) slices[i] ^= slices[i + half];
    }
  }
}

std::vector<std::uint64_t> crc_terms_of(WidePolynomial generator, std::size_t num_bits) {
  const unsigned width = crc_width(generator);
  std::vector<std::uint64_t> terms(num_bits);
  WidePolynomial power = WidePolynomial{1} << width;
  for (std::size_t bit = num_bits; bit-- > 0; power <<= 1) {
    if (power >> width != 0) power ^= generator;
    terms[bit] = static_cast<std::uint64_t>(reflect(power, width));
  }
  return terms;
}

std::vector<PolarBlock::Role> PolarBlock::roles() const {
  std::vector<Role> all(size, Role::frozen);
  for (const std::uint32_t place : message_places) all[place] = Role::free;
  for (const std::uint32_t place : crc_places) all[place] = Role::free;
  for (const std::uint32_t place : parity_places) all[place] = Role::parity;
  return all;
}

bool PolarBlock::sends_x_as_it_is() const {
  for (std::uint32_t i = 0; i < sent.size(); ++i) {
    if (sent[i] != i) return false;
  }
  return sent.size() == size;
}

void PolarBlock::encode(std::span<const Limb> message, std::span<Limb> x) const {
  std::ranges::fill(x, 0);
  for (std::size_t i = 0; i < message.size(); ++i) {
    x[message_places[i]] = message[i];
    for (std::uint64_t rest = crc_terms[i]; rest != 0; rest &= rest - 1)
      x[crc_places[std::countr_zero(rest)]] ^= message[i];
  }
  // The last first, so that none sums another.
  for (std::size_t left = parity_places.size(); left > 0; --left) {
    const std::uint32_t parity = parity_places[left - 1];
    for (std::uint32_t i = parity % parity_period; i < parity; i += parity_period)
      x[parity] ^= x[i];
  }
  polar_transform(x);
  if (!is_systematic) return;
  for (const std::uint32_t place : frozen_places) x[place] = 0;
  polar_transform(x);
}

void PolarBlock::read_message(std::span<Limb> x, std::span<Limb> message) const {
  if (!is_systematic) polar_transform(x);
  for (std::size_t i = 0; i < message.size(); ++i) message[i] = x[message_places[i]];
}

std::vector<Limb> PolarBlock::crc_check_columns() const {
  std::vector<Limb> columns(size);
  for (std::size_t i = 0; i < message_places.size(); ++i) columns[message_places[i]] = crc_terms[i];
  for (std::size_t i = 0; i < crc_places.size(); ++i) columns[crc_places[i]] = Limb{1} << i;
  if (is_systematic) return columns;
  // Checks on u become checks on x through the transposed transform, which is its mirror image.
  std::ranges::reverse(columns);
  polar_transform(columns);
  std::ranges::reverse(columns);
  return columns;
}

}  // namespace fecsim
