#include "fecsim/codecs/block_ldpc/decoder.hpp"

#include <algorithm>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/block_ldpc/syndromes.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/matrices/regular_matrix.hpp"

namespace fecsim {

template <unsigned t, typename Syndrome>
class BlockDecoding::Worker final : public SparseDecoder {
 public:
  Worker(const BlockDecoding& tables, Syndrome syndrome)
      : tables_(tables),
        blocks_(tables.structure_.blocks),
        block_length_(tables.structure_.options.block_length()),
        by_bch_(tables.structure_.options.bch_detection),
        syndrome_(std::move(syndrome)) {
    if constexpr (t == 3) {
      triples_in_block_.emplace(tables.structure_.field, block_length_);
      if (by_bch_) triples_of_blocks_.emplace(tables.structure_.detection_field, blocks_.size());
    }
  }

  [[gnu::flatten]] void decode(const SparseWords& received, SparseDecoding& result) override {
    const std::size_t count = received.size();
    Status* const statuses = result.verdicts.statuses.data();
    auto corrections = result.corrections.writer(count, t * count);
    for (std::size_t word = 0; word < count; ++word) {
      start_word(received[word]);
      const bool located = locate_errors();
      // A correction counts only if it has cancelled the whole syndrome.
      const bool is_valid = syndrome_.take_is_zero() && located;
      for (std::uint32_t i = 0; i < t; ++i)
        corrections.add_if(i < found_.size * std::uint32_t{is_valid}, found_.members[i]);
      corrections.end_word();
      statuses[word] = status_of(is_valid, found_.size);
    }
    result.corrections.commit(corrections);
  }

 private:
  /// No branch could predict whether a word has one symbol or two.
  void start_word(SparseWord word) {
    found_.size = 0;
    if (word.empty()) return;
    syndrome_.add_if(true, word.front().position);
    syndrome_.add_if(word.size() > 1, word.back().position);
    for (std::size_t i = 2; i < word.size(); ++i) syndrome_.add_if(true, word[i - 1].position);
  }

  /// Notes an error and takes it out of the syndrome, unless there is no such position.
  bool correct(std::uint32_t block, std::uint32_t offset, bool is_new = true) {
    if (offset >= block_length_) return false;
    const std::uint32_t position = tables_.positions_[block * block_length_ + offset];
    if (position == absent) return false;
    syndrome_.add_if(is_new, position);
    found_.members[found_.size] = position;
    found_.size += std::uint32_t{is_new};
    return true;
  }

  bool locate_errors() {
    if constexpr (t == 2) {
      const OddEnds odd = by_bch_ ? decode_detection() : syndrome_.odd_ends();
      return odd.first == OddEnds::none ? correct_even_block() : correct_ends(odd);
    } else {
      Few odd;
      if (!(by_bch_ ? triples_of_blocks_->locate(
                          {detection_sum(0), detection_sum(1), detection_sum(2)}, odd)
                    : read_parities(odd)))
        return false;
      if (odd.size == 0) return correct_even_block();
      return odd.size > 1 ? correct_singles(odd, odd) : correct_around(odd.members[0]);
    }
  }

  bool correct_even_block() {
    const std::uint32_t block = name_block(absent);
    return block == absent || correct_pair(block);
  }

  /// One error takes the same steps as two, since no branch could predict their number. Any odd
  /// block between the ends stays in the syndrome.
  bool correct_ends(OddEnds odd) {
    // Blocks ascend by their second rows, so low[0] is never high[1].
    const auto& low = blocks_[odd.first].rows;
    const auto& high = blocks_[odd.last].rows;
    const std::uint32_t first = offset_from_row(odd.first, unsigned{low[0] == high[0]});
    const std::uint32_t last = offset_from_row(odd.last, unsigned{low[1] != high[1]});
    return correct(odd.first, first) && correct(odd.last, last, odd.last != odd.first);
  }

  bool read_parities(Few& odd) {
    bool are_few = true;
    syndrome_.for_each_odd_block([&](std::uint32_t block) {
      are_few = odd.size < t;
      if (are_few) odd.add(block);
      return are_few;
    });
    return are_few;
  }

  Element detection_sum(unsigned j) const {
    const Field& field = tables_.structure_.detection_field;
    return static_cast<Element>(syndrome_.detection() >> j * field.degree() & field.order());
  }

  OddEnds decode_detection() const {
    const auto found = tables_.pairs_of_blocks_.locate(detection_sum(0), detection_sum(1));
    if (found.single < blocks_.size()) return {found.single, found.single};
    return found.high < blocks_.size() ? OddEnds{found.low, found.high} : OddEnds();
  }

  Element row_of(std::uint32_t block, unsigned j) const {
    return syndrome_.row(blocks_[block].rows[j]);
  }

  std::uint32_t offset_from_row(std::uint32_t block, unsigned j) const {
    return tables_.roots_[row_of(block, j)][j];
  }

  bool has_row(std::uint32_t block, std::uint32_t row) const {
    const auto& rows = blocks_[block].rows;
    return (rows[0] == row) + (rows[1] == row) + (t == 3 && rows[2] == row) != 0;
  }

  /// Blocks share at most one row, so each has a row that no other suspect has.
  bool correct_singles(const Few& blocks, const Few& suspects) {
    for (const std::uint32_t block : blocks) {
      const auto& rows = blocks_[block].rows;
      unsigned j = 0;
      const auto shares = [&](std::uint32_t other) {
        return other != block && has_row(other, rows[j]);
      };
      while (j + 1 < t && std::any_of(suspects.begin(), suspects.end(), shares)) ++j;
      if (!correct(block, offset_from_row(block, j))) return false;
    }
    return true;
  }

  /// The block that has the first two non-zero rows outside of the block `known`, or `absent`.
  std::uint32_t name_block(std::uint32_t known) {
    Few rows;
    syndrome_.for_each_nonzero_row([&](std::uint32_t row) {
      if (known == absent || !has_row(known, row)) rows.add(row);
      return rows.size < 2;
    });
    if (rows.size < 2) return absent;
    const auto [u, v] = std::minmax(rows.members[0], rows.members[1]);
    if constexpr (t == 2) return v * (v - 1) / 2 + u;
    for (const SparseSymbol block : tables_.blocks_in_row_[u]) {
      if (has_row(block.position, v)) return block.position;
    }
    return absent;
  }

  bool correct_pair(std::uint32_t block) {
    const auto found = tables_.pairs_in_block_.locate(row_of(block, 0), row_of(block, 1));
    return correct(block, found.low) && correct(block, found.high);
  }

  /// At t = 3, a lone odd block has one error beside a pair elsewhere, or all errors itself.
  bool correct_around(std::uint32_t block) {
    if (const std::uint32_t even = name_block(block); even != absent) {
      return correct_singles({{block}, 1}, {{even}, 1}) && correct_pair(even);
    }
    Few offsets;
    return triples_in_block_->locate({row_of(block, 0), row_of(block, 1), row_of(block, 2)},
                                     offsets) &&
           std::all_of(offsets.begin(), offsets.end(),
                       [&](std::uint32_t i) { return correct(block, i); });
  }

  const BlockDecoding& tables_;
  std::span<const BlockStructure::Block> blocks_;
  std::uint32_t block_length_;
  bool by_bch_;
  std::optional<TripleLocator> triples_in_block_;
  std::optional<TripleLocator> triples_of_blocks_;
  Syndrome syndrome_;
  Few found_;
};

template <typename Syndrome>
void BlockDecoding::hold_syndromes_as(const BlockCode& code) {
  const std::uint32_t length = structure_.options.block_length();
  std::vector<typename Syndrome::Column> all;  // by position in the word
  all.reserve(code.columns.size());
  for (const std::uint32_t column : code.columns)
    all.push_back(Syndrome::column(structure_, column / length, column % length));
  make_decoder_ =
      [columns = std::move(all)](const BlockDecoding& tables) -> std::unique_ptr<SparseDecoder> {
    const Syndrome syndrome(tables.structure_, columns);
    if (tables.structure_.options.t == 2)
      return std::make_unique<Worker<2, Syndrome>>(tables, syndrome);
    return std::make_unique<Worker<3, Syndrome>>(tables, syndrome);
  };
}

BlockDecoding::BlockDecoding(const BlockCode& code)
    : structure_(code.structure),
      pairs_in_block_(structure_.field, structure_.options.exponent(1)),
      pairs_of_blocks_(structure_.detection_field, 3),
      positions_(structure_.length(), absent),
      roots_(structure_.values.size() + 1),
      blocks_in_row_(transpose(regular_matrix(structure_.options.t, structure_.options.wr),
                               structure_.num_rows)) {
  constexpr std::size_t max_wide_columns = 1 << 16;  // more would leave the cache
  const std::uint32_t length = structure_.options.block_length();
  for (std::uint32_t position = 0; position < code.columns.size(); ++position)
    positions_[code.columns[position]] = position;
  roots_[0].fill(length);
  for (std::uint32_t offset = 0; offset < length; ++offset) {
    for (unsigned j = 0; j < structure_.options.t; ++j)
      roots_[structure_.values[offset][j]][j] = offset;
  }
  if (NarrowSyndrome::fits(structure_)) {
    hold_syndromes_as<NarrowSyndrome>(code);
  } else if (WideSyndrome::fits(structure_) && code.columns.size() <= max_wide_columns) {
    hold_syndromes_as<WideSyndrome>(code);
  } else {
    hold_syndromes_as<SparseSyndrome>(code);
  }
}

}  // namespace fecsim
