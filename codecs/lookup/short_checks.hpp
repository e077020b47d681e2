#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// H = [P | I] of a binary code with at most 32 checks, for encoding and for the syndromes of plain
/// words. A column is an integer whose top bit is the first row.
class ShortChecks {
 public:
  /// Words are worked on in groups of this many, one in each byte lane.
  static constexpr std::size_t group_size = 64;
  using Sums = std::array<std::uint32_t, group_size>;

  ShortChecks(std::vector<std::uint32_t> message_columns, unsigned check_bits);

  std::span<const std::uint32_t> columns() const { return columns_; }
  unsigned check_bits() const { return rows_.size(); }
  void encode(const Words& messages, Words& words) const;

  /// A decoder that gives each word that is not a codeword the status of correct(word, syndrome).
  /// Batches with erasures go to the other decoder.
  template <typename Correct>
  std::unique_ptr<Decoder> make_decoder(Correct correct,
                                        std::unique_ptr<Decoder> for_erasures) const {
    return std::make_unique<Mender<Correct>>(*this, correct, std::move(for_erasures));
  }

  /// One byte of the sum for each value of a low nibble, and then of a high one.
  struct alignas(32) ByteTable {
    std::array<std::uint8_t, 32> sums{};
  };

 private:
  template <typename Correct>
  class Mender;

  /// Sums the columns of words or messages, and gives a bit for each sum that is not zero.
  std::uint64_t sum_group(const Words& words, std::size_t first, Sums& sums) const;
  /// The same, for words whose limbs lie back to back.
  std::uint64_t sum_by_tables(ConstWord first, std::size_t count, Sums& sums) const;
  void fill_tables();

  std::vector<std::uint32_t> columns_;
  Words rows_;  // the last one first
  std::size_t check_bytes_;
  std::vector<ByteTable> tables_;  // by limb, byte of the sum, and byte of the limb from the lowest
};

template <typename Correct>
class ShortChecks::Mender final : public Decoder {
 public:
  Mender(const ShortChecks& checks, Correct correct, std::unique_ptr<Decoder> for_erasures)
      : checks_(checks), correct_(correct), for_erasures_(std::move(for_erasures)) {}

  void decode(WordBatch& batch) override {
    if (!batch.erased.empty()) return for_erasures_->decode(batch);
    std::ranges::fill(batch.verdicts.statuses, Status::clean);
    Sums sums;
    for (std::size_t first = 0; first < batch.words.size(); first += group_size) {
      for (std::uint64_t hit = checks_.sum_group(batch.words, first, sums); hit != 0;
           hit &= hit - 1) {
        const int i = std::countr_zero(hit);
        batch.verdicts.statuses[first + i] = correct_(batch.words[first + i], sums[i]);
      }
    }
  }

 private:
  const ShortChecks& checks_;
  Correct correct_;
  std::unique_ptr<Decoder> for_erasures_;
};

}  // namespace fecsim
