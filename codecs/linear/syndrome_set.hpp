#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace fecsim {

/// A set of syndromes that add by XOR, with a bit for each. It starts with zero alone.
class SyndromeSet {
 public:
  void widen(unsigned check_bits) {
    limbs_.resize(std::size_t{1} << (std::max(check_bits, 6U) - 6));
  }

  std::uint64_t size() const {
    std::uint64_t count = 0;
    for (const std::uint64_t limb : limbs_) count += std::popcount(limb);
    return count;
  }
  std::uint64_t least_missing() const {
    const std::size_t full = std::ranges::find_if(limbs_, std::bit_not()) - limbs_.begin();
    return 64 * full + (full < limbs_.size() ? std::countr_one(limbs_[full]) : 0);
  }

  /// Adds the sums of each member of another set, of the same width, and each of the columns.
  void add_sums(const SyndromeSet& other, std::span<const std::uint32_t> columns) {
    std::array<std::vector<std::uint32_t>, 64> by_low_bits;
    for (const std::uint32_t column : columns) by_low_bits[column % 64].push_back(column / 64);
    // Few members are sent to their sums. With many, each limb fetches its own until it is full.
    const bool is_sparse = 2 * other.size() < limbs_.size();
    for (unsigned low = 0; low < by_low_bits.size(); ++low) {
      for (std::size_t i = 0; !by_low_bits[low].empty() && i < limbs_.size(); ++i) {
        if (is_sparse ? other.limbs_[i] == 0 : ~limbs_[i] == 0) continue;
        if (is_sparse) {
          const std::uint64_t moved = with_places_flipped(other.limbs_[i], low);
          for (const std::uint32_t high : by_low_bits[low]) limbs_[i ^ high] |= moved;
          continue;
        }
        std::uint64_t limb = 0;
        for (const std::uint32_t high : by_low_bits[low]) limb |= other.limbs_[i ^ high];
        limbs_[i] |= with_places_flipped(limb, low);
      }
    }
  }

 private:
  /// Bit i goes to place i XOR flips.
  static std::uint64_t with_places_flipped(std::uint64_t limb, unsigned flips) {
    constexpr std::array<std::uint64_t, 6> lower{0x5555555555555555, 0x3333333333333333,
                                                 0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF,
                                                 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
    for (; flips != 0; flips &= flips - 1) {
      const unsigned bit = std::countr_zero(flips);
      limb = (limb & lower[bit]) << (1U << bit) | (limb >> (1U << bit) & lower[bit]);
    }
    return limb;
  }

  std::vector<std::uint64_t> limbs_{1};
};

}  // namespace fecsim
