#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fecsim/core/spec/polynomial_text.hpp"
#include "fecsim/core/words.hpp"

namespace fecsim {

/// One polar transform from u to x, with what goes in and what is sent. x[j] is the sum of all u[i]
/// with i AND j = j. Bits of u that no list names are frozen at zero.
struct PolarBlock {
  /// A parity bit of 5G sums the message and CRC bits before it that lie a multiple of this away.
  static constexpr std::uint32_t parity_period = 5;

  std::uint32_t size = 0;
  /// If so, the places of message and CRC are also those in x.
  bool is_systematic = false;
  std::vector<std::uint32_t> message_places{};
  std::vector<std::uint32_t> crc_places{};
  /// For each message bit, the CRC bits that it flips: bit j for crc_places[j].
  std::vector<std::uint64_t> crc_terms{};
  std::vector<std::uint32_t> parity_places{};
  /// The bit of x that each sent bit is.
  std::vector<std::uint32_t> sent{};
  /// Bits of x that are not sent, as the frozen bits make them zero.
  std::vector<std::uint32_t> known_zeros{};
  /// Only a systematic block needs them listed.
  std::vector<std::uint32_t> frozen_places{};

  enum class Role : std::uint8_t { frozen, free, parity };
  std::vector<Role> roles() const;
  bool sends_x_as_it_is() const;

  /// These work on slices: one limb for each position, with a frame in each of its bits.
  void encode(std::span<const Limb> message, std::span<Limb> x) const;
  /// Leaves x undefined.
  void read_message(std::span<Limb> x, std::span<Limb> message) const;
  /// For each bit of x, the CRC's checks that it enters.
  std::vector<Limb> crc_check_columns() const;
};

/// From u to x, and so also back.
void polar_transform(std::span<Limb> slices);

/// The number of check bits; none for a generator of 1.
inline std::uint32_t crc_width(WidePolynomial generator) {
  return count_coefficients(generator) - 1;
}
/// PolarBlock::crc_terms for a CRC that follows so many bits, its top coefficient first.
std::vector<std::uint64_t> crc_terms_of(WidePolynomial generator, std::size_t num_bits);

}  // namespace fecsim
