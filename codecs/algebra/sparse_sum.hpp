#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/sparse_words.hpp"

namespace fecsim {

/// A long word that is mostly zero, to which symbols are added. All work follows the symbols added,
/// and not the length.
class SparseSum {
 public:
  explicit SparseSum(std::size_t size) : cells_(size), touched_(size + 1) {}

  /// An erasure stays until it is cleared.
  void add(SparseSymbol symbol) {
    Cell& cell = cells_[symbol.position];
    touched_[num_touched_] = symbol.position;
    num_touched_ += cell.is_touched ? 0 : 1;
    cell = {static_cast<Symbol>(cell.value ^ symbol.value),
            static_cast<std::uint8_t>(cell.erased | symbol.erased), true};
  }
  void add(SparseWord word) {
    for (const SparseSymbol symbol : word) add(symbol);
  }
  void clear_erasure(std::uint32_t position) { cells_[position].erased = 0; }

  Symbol operator[](std::uint32_t position) const { return cells_[position].value; }

  /// The symbols that are non-zero or erased, in the order in which they were first touched.
  /// Valid until the next peek or take.
  SparseWord peek() {
    if (symbols_.size() < num_touched_) symbols_.resize(2 * num_touched_);
    std::size_t count = 0;
    for (std::size_t i = 0; i < num_touched_; ++i) {
      const Cell cell = cells_[touched_[i]];
      symbols_[count] = {touched_[i], cell.value, cell.erased};
      count += (cell.value | cell.erased) != 0 ? 1 : 0;
    }
    return {symbols_.data(), count};
  }
  /// The same, and then the sum is zero again.
  SparseWord take() {
    const SparseWord word = peek();
    for (std::size_t i = 0; i < num_touched_; ++i) cells_[touched_[i]] = {};
    num_touched_ = 0;
    return word;
  }

 private:
  struct Cell {
    Symbol value = 0;
    std::uint8_t erased = 0;
    bool is_touched = false;
  };

  std::vector<Cell> cells_;
  std::vector<std::uint32_t> touched_;
  std::size_t num_touched_ = 0;
  std::vector<SparseSymbol> symbols_;
};

}  // namespace fecsim
