#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fecsim/core/sparse_words.hpp"

namespace fecsim {

/// The syndromes of a batch of binary words, where a column of H fits one integer. A running sum
/// through all words needs no branch at their ends, and each syndrome is a difference of two sums.
template <typename Column>
class ColumnSums {
 public:
  void compute(const SparseWords& words, std::span<const Column> columns) {
    const SparseWord ones = words.symbols();
    if (sums_.size() <= ones.size()) sums_.resize(ones.size() + 1);
    Column* sums = sums_.data();
    Column sum = 0;
    for (std::size_t i = 0; i < ones.size(); ++i) sums[i + 1] = sum ^= columns[ones[i].position];
    starts_ = words.starts().data();
  }

  Column operator[](std::size_t word) const {
    return sums_[starts_[word]] ^ sums_[starts_[word + 1]];
  }

  /// Calls write(word, look_up(syndrome)) for each word. Where a word's correction goes depends on
  /// those before, so a few are looked up ahead.
  template <typename LookUp, typename Write>
  void for_each(std::size_t count, const LookUp& look_up, const Write& write) const {
    std::size_t word = 0;
    for (; word + 4 <= count; word += 4) {
      const auto a = look_up((*this)[word]), b = look_up((*this)[word + 1]);
      const auto c = look_up((*this)[word + 2]), d = look_up((*this)[word + 3]);
      write(word, a), write(word + 1, b), write(word + 2, c), write(word + 3, d);
    }
    for (; word < count; ++word) write(word, look_up((*this)[word]));
  }

 private:
  std::vector<Column> sums_;
  const std::uint32_t* starts_ = nullptr;
};

}  // namespace fecsim
