#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/codecs/block_ldpc/code.hpp"
#include "fecsim/codecs/block_ldpc/triple_locator.hpp"

// Two ways to hold the syndrome of a block-LDPC word, with the same members. The decoder sees
// nothing else of the word.
namespace fecsim {

/// The first and the last block with an odd number of errors. They are the same if it is alone.
struct OddEnds {
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  std::uint32_t first = none;
  std::uint32_t last = 0;
};

/// For the codes of memories and sectors: the correction rows in one integer, and then the
/// detection rows in a few limbs.
template <typename Rows, std::size_t DetectionLimbs>
class PackedSyndrome {
  static constexpr std::size_t row_limbs = 8 * sizeof(Rows) / limb_bits;
  // With plain limbs, the compiler would load as a vector what it has stored in halves, and stall.
  using Pair = Limb __attribute__((vector_size(16)));
  static constexpr std::size_t num_pairs = (row_limbs + DetectionLimbs) / 2;

 public:
  struct Column {
    Pair pairs[num_pairs];
  };

  static bool fits(const BlockStructure& structure) {
    return structure.correction_bits() <= row_limbs * limb_bits &&
           (structure.options.bch_detection ||
            structure.blocks.size() <= DetectionLimbs * limb_bits);
  }
  static Column column(const BlockStructure& structure, std::uint32_t block, std::uint32_t offset) {
    const BlockOptions& options = structure.options;
    Rows rows = 0;
    for (unsigned j = 0; j < options.t; ++j)
      rows |= Rows{structure.values[offset][j]} << structure.blocks[block].rows[j] * options.m;
    std::array<Limb, 2 * num_pairs> limbs{};
    std::memcpy(limbs.data(), &rows, sizeof rows);
    if (options.bch_detection) {
      limbs[row_limbs] = structure.blocks[block].detection;
    } else {
      limbs.at(row_limbs + block / limb_bits) = Limb{1} << block % limb_bits;
    }
    return std::bit_cast<Column>(limbs);
  }

  PackedSyndrome(const BlockStructure& structure, std::span<const Column> columns)
      : m_(structure.options.m), columns_(columns) {}

  void add_if(bool wanted, std::uint32_t position) {
    const Column& column = columns_[position];
    for (std::size_t i = 0; i < num_pairs; ++i) bits_.pairs[i] ^= column.pairs[i] & -Limb{wanted};
  }
  /// Whether it is zero, as it is afterwards.
  bool take_is_zero() {
    Pair any{};
    for (const Pair pair : bits_.pairs) any |= pair;
    bits_ = {};
    return (any[0] | any[1]) == 0;
  }

  Element row(std::uint32_t index) const {
    const std::uint32_t first = index * m_;
    return static_cast<Element>(part<std::uint32_t>(first / 8) >> first % 8 & ((1U << m_) - 1));
  }
  std::uint64_t detection(std::size_t limb = 0) const {
    return part<Limb>((row_limbs + limb) * sizeof(Limb));
  }

  /// No branch could predict which limbs have them.
  OddEnds odd_ends() const {
    unsigned filled = 0;
    for (std::size_t i = 0; i < DetectionLimbs; ++i) filled |= unsigned{detection(i) != 0} << i;
    if (filled == 0) return {};
    const unsigned low = std::countr_zero(filled);
    const unsigned high = std::bit_width(filled) - 1;
    return {low * limb_bits + __builtin_ctzll(detection(low)),
            high * limb_bits + (limb_bits - 1 - __builtin_clzll(detection(high)))};
  }

  /// Both stop once `visit` returns false.
  template <typename Visit>
  void for_each_odd_block(const Visit& visit) const {
    for (std::uint32_t i = 0; i < DetectionLimbs; ++i) {
      for (Limb rest = detection(i); rest != 0; rest &= rest - 1) {
        if (!visit(i * limb_bits + std::countr_zero(rest))) return;
      }
    }
  }
  template <typename Visit>
  void for_each_nonzero_row(const Visit& visit) const {
    for (Rows rest = part<Rows>(0); rest != 0;) {
      const auto low = static_cast<Limb>(rest);
      const auto high = static_cast<Limb>(rest >> (8 * sizeof(Rows) - limb_bits));
      const std::uint32_t index =
          (low != 0 ? std::countr_zero(low) : limb_bits + std::countr_zero(high)) / m_;
      if (!visit(index)) return;
      rest &= ~(((Rows{1} << m_) - 1) << index * m_);
    }
  }

 private:
  static_assert(std::endian::native == std::endian::little);
  template <typename Part>
  Part part(std::size_t first_byte) const {
    Part bits = 0;
    std::memcpy(&bits, reinterpret_cast<const char*>(bits_.pairs) + first_byte, sizeof bits);
    return bits;
  }

  unsigned m_;
  std::span<const Column> columns_;
  Column bits_{};
};

using NarrowSyndrome = PackedSyndrome<Limb, 1>;
using WideSyndrome = PackedSyndrome<__uint128_t, 4>;

/// For codes of any length: only the rows that were touched.
class SparseSyndrome {
 public:
  struct Column {
    std::uint32_t block;
    std::uint32_t offset;
  };

  static Column column(const BlockStructure& /*structure*/, std::uint32_t block,
                       std::uint32_t offset) {
    return {block, offset};
  }

  SparseSyndrome(const BlockStructure& structure, std::span<const Column> columns)
      : structure_(structure),
        columns_(columns),
        rows_(structure.num_rows),
        parities_(structure.blocks.size()) {}

  void add_if(bool wanted, std::uint32_t position) {
    if (!wanted) return;
    const auto [index, offset] = columns_[position];
    const BlockStructure::Block& block = structure_.blocks[index];
    for (unsigned j = 0; j < structure_.options.t; ++j)
      rows_.add({block.rows[j], structure_.values[offset][j]});
    detection_ ^= block.detection;
    if (!structure_.options.bch_detection) parities_.add({index});
  }
  bool take_is_zero() {
    const std::size_t ones = rows_.take().size() + parities_.take().size();
    return std::exchange(detection_, 0) == 0 && ones == 0;
  }

  Element row(std::uint32_t index) const { return rows_[index]; }
  std::uint64_t detection() const { return detection_; }

  OddEnds odd_ends() {
    OddEnds ends;
    for (const SparseSymbol block : parities_.peek())
      ends = {std::min(ends.first, block.position), std::max(ends.last, block.position)};
    return ends;
  }

  template <typename Visit>
  void for_each_odd_block(const Visit& visit) {
    visit_positions(parities_.peek(), visit);
  }
  template <typename Visit>
  void for_each_nonzero_row(const Visit& visit) {
    visit_positions(rows_.peek(), visit);
  }

 private:
  template <typename Visit>
  static void visit_positions(SparseWord word, const Visit& visit) {
    for (const SparseSymbol symbol : word) {
      if (!visit(symbol.position)) return;
    }
  }

  const BlockStructure& structure_;
  std::span<const Column> columns_;
  SparseSum rows_;
  SparseSum parities_;
  std::uint64_t detection_ = 0;
};

}  // namespace fecsim
