#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fecsim/codecs/algebra/field.hpp"

namespace fecsim {

/// The values of a term c x^degree in GF(2^m) at x = 1 / X for every position p of a word, where
/// X = alpha^(step * (n - 1 - p)), as m planes of bits: plane b has the lowest bit of alpha^b times
/// each value. So a sum of terms is zero where all its planes are. From one position to the next
/// the values grow by a fixed factor, so every plane is a piece of one sequence of bits.
class TermPlanes {
 public:
  /// A plane can be read so many bytes past its end.
  static constexpr std::size_t overrun = 128;

  /// Covers the degrees from 1 up to `max_degree`, or as many of them as fit 32 MiB.
  TermPlanes(const Field& field, std::uint32_t n, std::uint32_t max_degree, std::uint32_t step);

  std::uint32_t max_degree() const { return max_degree_; }
  /// A term, as where each of its planes starts. The coefficient is not zero.
  const std::uint32_t* starts(std::size_t degree, Log coefficient) const {
    return &starts_[(degree - 1) * num_logs_ + coefficient.value];
  }

  /// Writes the positions at which a constant that is not zero and the terms add up to zero, in
  /// ascending order, and gives their number. It stops at `most`.
  std::size_t find_zero_sums(Element constant, std::span<const std::uint32_t* const> terms,
                             std::size_t most, std::uint32_t* positions) const;

 private:
  bool add_degree(std::uint32_t growth);

  const Field& field_;
  std::uint32_t n_;
  std::size_t num_logs_;
  std::uint32_t max_degree_ = 0;
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint32_t> starts_;  // by degree, and by the logarithm of the coefficient plus b
};

}  // namespace fecsim
