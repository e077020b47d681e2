#pragma once

#include <vector>

#include "fecsim/core/words.hpp"

namespace fecsim {

/// Each column of a matrix of 64 rows of limbs is a square of bits; this transposes them all. The
/// stride from row to row is a multiple of 8.
void transpose_bits(Limb* limbs, std::size_t stride);

/// Turns 64 binary words into slices and back. A slice is one position of all words, with that of
/// word i in bit i.
class BitSlices {
 public:
  explicit BitSlices(std::uint32_t size)
      : size_(size), stride_((limbs_for(size) + 7) / 8 * 8), limbs_(limb_bits * stride_) {}

  Word word(std::size_t index) { return {&limbs_[index * stride_], size_, 1}; }

  /// Sets the words from the first slices.
  void set_slices(std::span<const Limb> slices) {
    const std::size_t size = size_;
    Limb* limb = limbs_.data();
    for (std::size_t row = 0, stride = stride_; row < limb_bits; ++row, limb += stride) {
      for (std::size_t at = limb_bits - 1 - row, i = 0; at < limbs_for(size) * limb_bits;
           at += limb_bits) {
        limb[i++] = at < size ? slices[at] : 0;
      }
    }
    transpose();
  }
  /// The reverse, which leaves the words undefined.
  void take_slices(std::span<Limb> slices) {
    transpose();
    for (std::size_t at = 0; at < size_; ++at) {
      slices[at] = limbs_[(limb_bits - 1 - at % limb_bits) * stride_ + at / limb_bits];
    }
  }

 private:
  void transpose() { transpose_bits(limbs_.data(), stride_); }

  std::uint32_t size_;
  std::size_t stride_;
  std::vector<Limb> limbs_;
};

}  // namespace fecsim
