#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "fecsim/core/words.hpp"

namespace fecsim {

/// Bit i of a short word is bit places[i] of a long one. Runs of neighbours are moved at once.
class BitSelection {
 public:
  /// The places must outlive it.
  explicit BitSelection(std::span<const std::uint32_t> places) : places_(places) {
    constexpr std::size_t shortest_run = 16;
    for (std::size_t first = 0, end = 0; first < places.size(); first = end) {
      for (end = first + 1; end < places.size() && places[end] == places[end - 1] + 1;) ++end;
      const bool is_run = end - first >= shortest_run;
      if (is_run || pieces_.empty() || pieces_.back().is_run)
        pieces_.push_back({first, first, is_run});
      Piece& piece = pieces_.back();
      piece.end = end;
      piece.first_limb = std::min<std::size_t>(piece.first_limb, places[first] / limb_bits);
      piece.end_limb = std::max<std::size_t>(piece.end_limb, places[end - 1] / limb_bits + 1);
    }
  }

  void add_selected(ConstWord from, Word to) const {
    const Limb* limbs = from.limbs().data();
    for (const auto& [first, end, is_run, first_limb, end_limb] : pieces_) {
      if (is_run) add_bit_range(from, places_[first], to, first, end - first);
      if (is_run || std::all_of(limbs + first_limb, limbs + end_limb, std::logical_not())) continue;
      for (std::size_t at = first; at < end; at += limb_bits) {
        const std::span<const std::uint32_t> some =
            places_.subspan(at, std::min<std::size_t>(limb_bits, end - at));
        Limb bits = 0;
        for (const std::uint32_t place : some)
          bits = 2 * bits + (limbs[place / limb_bits] >> (~place % limb_bits) & 1);
        to.add_bits(at, some.size(), bits);
      }
    }
  }

  /// The other way, for a value in place of each bit.
  template <typename Value>
  void spread(const Value* from, Value* to) const {
    const std::uint32_t* places = places_.data();
    for (const Piece& piece : pieces_) {
      const std::size_t first = piece.first, end = piece.end;
      if (piece.is_run) std::copy(from + first, from + end, to + places[first]);
#pragma GCC unroll 4
      for (std::size_t at = piece.is_run ? end : first; at < end; ++at) to[places[at]] = from[at];
    }
  }

 private:
  struct Piece {
    std::size_t first, end;
    bool is_run;
    std::size_t first_limb = SIZE_MAX, end_limb = 0;  // of the long word
  };

  std::span<const std::uint32_t> places_;
  std::vector<Piece> pieces_;
};

}  // namespace fecsim
