#pragma once

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/codecs/block_ldpc/code.hpp"
#include "fecsim/codecs/block_ldpc/triple_locator.hpp"
#include "fecsim/codecs/linear/column_sums.hpp"

// Two ways to hold the syndrome of a block-LDPC word, with the same members. The decoder sees
// nothing else of the word.
namespace fecsim {

/// The first and the last block with an odd number of errors. They are the same if it is alone.
struct OddEnds {
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  std::uint32_t first = none;
  std::uint32_t last = 0;
};

/// For the codes of memories and sectors: the correction rows in one integer, and the detection
/// rows in a few.
template <typename Rows, std::size_t DetectionLimbs>
class PackedSyndrome {
 public:
  struct Column {
    Column(Rows correction = 0) : rows(correction) {}

    Column& operator^=(const Column& other) {
      rows ^= other.rows;
      for (std::size_t i = 0; i < DetectionLimbs; ++i) detection[i] ^= other.detection[i];
      return *this;
    }
    Column operator^(const Column& other) const { return Column(*this) ^= other; }

    Rows rows;
    std::array<Limb, DetectionLimbs> detection{};
  };

  static bool fits(const BlockStructure& structure) {
    return structure.correction_bits() <= 8 * sizeof(Rows) &&
           (structure.options.bch_detection ||
            structure.blocks.size() <= DetectionLimbs * limb_bits);
  }
  static Column column(const BlockStructure& structure, std::uint32_t block, std::uint32_t offset) {
    const BlockOptions& options = structure.options;
    Column bits;
    if (options.bch_detection) {
      bits.detection[0] = structure.blocks[block].detection;
    } else {
      bits.detection.at(block / limb_bits) = Limb{1} << block % limb_bits;
    }
    for (unsigned j = 0; j < options.t; ++j)
      bits.rows |= Rows{structure.values[offset][j]} << structure.blocks[block].rows[j] * options.m;
    return bits;
  }

  PackedSyndrome(const BlockStructure& structure, std::span<const Column> columns)
      : m_(structure.options.m), columns_(columns) {}

  void start_batch(const SparseWords& received) { sums_.compute(received, columns_); }
  void start_word(const SparseWords& /*received*/, std::size_t word) { bits_ = sums_[word]; }
  void add_if(bool wanted, std::uint32_t position) {
    const Column& column = columns_[position];
    const Limb mask = -Limb{wanted};
    bits_.rows ^= column.rows & -Rows{wanted};
    for (std::size_t i = 0; i < DetectionLimbs; ++i)
      bits_.detection[i] ^= column.detection[i] & mask;
  }
  /// Whether it is zero.
  bool end_word() const {
    Rows any = bits_.rows;
    for (const Limb limb : bits_.detection) any |= limb;
    return any == 0;
  }

  Element row(std::uint32_t index) const {
    return static_cast<Element>(bits_.rows >> index * m_ & ((1U << m_) - 1));
  }
  std::uint64_t detection() const { return bits_.detection[0]; }

  /// No branch could predict which limbs have them.
  OddEnds odd_ends() const {
    unsigned filled = 0;
    for (std::size_t i = 0; i < DetectionLimbs; ++i)
      filled |= unsigned{bits_.detection[i] != 0} << i;
    if (filled == 0) return {};
    const unsigned low = std::countr_zero(filled);
    const unsigned high = std::bit_width(filled) - 1;
    return {low * limb_bits + std::countr_zero(bits_.detection[low]),
            high * limb_bits + (limb_bits - 1 - std::countl_zero(bits_.detection[high]))};
  }

  /// Both stop once `visit` returns false.
  template <typename Visit>
  void for_each_odd_block(const Visit& visit) const {
    for (std::uint32_t i = 0; i < DetectionLimbs; ++i) {
      for (Limb rest = bits_.detection[i]; rest != 0; rest &= rest - 1) {
        if (!visit(i * limb_bits + std::countr_zero(rest))) return;
      }
    }
  }
  template <typename Visit>
  void for_each_nonzero_row(const Visit& visit) const {
    for (Rows rest = bits_.rows; rest != 0;) {
      const auto low = static_cast<Limb>(rest);
      const auto high = static_cast<Limb>(rest >> (8 * sizeof(Rows) - limb_bits));
      const std::uint32_t index =
          (low != 0 ? std::countr_zero(low) : limb_bits + std::countr_zero(high)) / m_;
      if (!visit(index)) return;
      rest &= ~(((Rows{1} << m_) - 1) << index * m_);
    }
  }

 private:
  unsigned m_;
  std::span<const Column> columns_;
  ColumnSums<Column> sums_;
  Column bits_;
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

  void start_batch(const SparseWords& /*received*/) {}
  void start_word(const SparseWords& received, std::size_t word) {
    detection_ = 0;
    for (const SparseSymbol one : received[word]) add_if(true, one.position);
  }
  void add_if(bool wanted, std::uint32_t position) {
    if (!wanted) return;
    const auto [index, offset] = columns_[position];
    const BlockStructure::Block& block = structure_.blocks[index];
    for (unsigned j = 0; j < structure_.options.t; ++j)
      rows_.add({block.rows[j], structure_.values[offset][j]});
    detection_ ^= block.detection;
    if (!structure_.options.bch_detection) parities_.add({index});
  }
  bool end_word() { return rows_.take().size() + parities_.take().size() == 0 && detection_ == 0; }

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
