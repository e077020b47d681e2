#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "fecsim/core/words.hpp"

namespace fecsim {

/// A symbol that is non-zero, erased, or both. The value of an erased symbol is a blind guess.
struct SparseSymbol {
  std::uint32_t position = 0;
  Symbol value = 1;
  std::uint16_t erased = 0;  // 0 or 1; two bytes, so that the whole compares as one integer

  bool operator==(const SparseSymbol& other) const {
    return std::bit_cast<std::uint64_t>(*this) == std::bit_cast<std::uint64_t>(other);
  }
};

/// A word as its non-zero or erased symbols, each position at most once, in any order.
using SparseWord = std::span<const SparseSymbol>;

/// A batch of sparse words, built by adding symbols and ending each word in turn.
class SparseWords {
 public:
  /// This many symbols can be read past the last, which lets short words be handled branch-free.
  static constexpr std::size_t readable_slack = 8;

  std::size_t size() const { return num_words_; }
  SparseWord operator[](std::size_t index) const {
    return {symbols_.data() + starts_[index], symbols_.data() + starts_[index + 1]};
  }
  /// All words back to back: word i runs from starts()[i] to starts()[i + 1].
  SparseWord symbols() const { return {symbols_.data(), num_symbols_}; }
  std::span<const std::uint32_t> starts() const { return {starts_.data(), num_words_ + 1}; }
  /// The symbols added since the last word ended.
  std::span<SparseSymbol> open_word() {
    return {symbols_.data() + starts_[num_words_], symbols_.data() + num_symbols_};
  }
  /// A word that has ended, whose values may be changed.
  std::span<SparseSymbol> edit(std::size_t index) {
    return {symbols_.data() + starts_[index], symbols_.data() + starts_[index + 1]};
  }
  bool has_erasures() const { return has_erasures_; }

  void clear() {
    num_words_ = num_symbols_ = 0;
    has_erasures_ = false;
  }
  void add(SparseSymbol symbol) {
    reserve_symbols(1);
    symbols_[num_symbols_++] = symbol;
    has_erasures_ |= symbol.erased != 0;
  }
  void add(SparseWord word) {
    reserve_symbols(word.size());
    SparseSymbol* next = &symbols_[num_symbols_];
    unsigned erased = 0;
    for (const SparseSymbol symbol : word) erased |= (*next++ = symbol).erased;
    num_symbols_ += word.size();
    has_erasures_ |= erased != 0;
  }
  void end_word() {
    reserve_words(1);
    starts_[++num_words_] = static_cast<std::uint32_t>(num_symbols_);
  }

  /// Appends without checks or branches, for inner loops. It takes no erasures, and what it writes
  /// becomes part of the batch with commit.
  class Writer {
   public:
    void add_if(bool wanted, std::uint32_t position, Symbol value = 1) {
      put(0, position, value);
      num_symbols_ += static_cast<std::size_t>(wanted);
    }
    /// Adds ones at the first `count` of two positions.
    void add_some(std::size_t count, std::uint32_t first, std::uint32_t second) {
      put(0, first, 1);
      put(1, second, 1);
      num_symbols_ += count;
    }
    void end_word_if(bool wanted) {
      starts_[num_words_ + 1] = static_cast<std::uint32_t>(num_symbols_);
      num_words_ += static_cast<std::size_t>(wanted);
    }
    void add(std::uint32_t position, Symbol value = 1) { add_if(true, position, value); }
    void end_word() { end_word_if(true); }
    /// Adds and ends a word of another batch, in whole blocks.
    void add_word(SparseWord word) {
      std::size_t done = 0;
      do {
        std::memcpy(next_symbols() + done, word.data() + done,
                    readable_slack * sizeof(SparseSymbol));
      } while ((done += readable_slack) < word.size());
      num_symbols_ += word.size();
      end_word();
    }
    std::size_t num_words() const { return num_words_; }
    std::size_t num_symbols() const { return num_symbols_; }

    /// Vectors write symbols and the ends of words in place, and then advance past them.
    SparseSymbol* next_symbols() const { return symbols_ + num_symbols_; }
    std::uint32_t* next_ends() const { return starts_ + num_words_ + 1; }
    void advance(std::size_t symbols, std::size_t words) {
      num_symbols_ += symbols;
      num_words_ += words;
    }

   private:
    friend class SparseWords;
    explicit Writer(SparseWords& words)
        : symbols_(words.symbols_.data()),
          starts_(words.starts_.data()),
          num_symbols_(words.num_symbols_),
          num_words_(words.num_words_) {}

    // One store, where the fields would take three.
    void put(std::size_t ahead, std::uint32_t position, Symbol value) {
      static_assert(std::endian::native == std::endian::little);
      symbols_[num_symbols_ + ahead] =
          std::bit_cast<SparseSymbol>(position | std::uint64_t{value} << 32);
    }

    SparseSymbol* symbols_;
    std::uint32_t* starts_;
    std::size_t num_symbols_;
    std::size_t num_words_;
  };

  Writer writer(std::size_t max_words, std::size_t max_symbols) {
    reserve_words(max_words + 1);
    reserve_symbols(max_symbols);
    return Writer(*this);
  }
  void commit(const Writer& writer) {
    num_symbols_ = writer.num_symbols_;
    num_words_ = writer.num_words_;
  }

 private:
  void reserve_words(std::size_t more) {
    if (num_words_ + more >= starts_.size()) grow(starts_, num_words_ + more);
  }
  void reserve_symbols(std::size_t more) {
    const std::size_t needed = num_symbols_ + more + readable_slack;
    if (needed > symbols_.size()) grow(symbols_, needed);
  }
  template <typename Vector>
  [[gnu::noinline]] static void grow(Vector& vector, std::size_t needed) {
    vector.resize(2 * needed);
  }

  std::vector<SparseSymbol> symbols_ = std::vector<SparseSymbol>(readable_slack);
  std::vector<std::uint32_t> starts_ = std::vector<std::uint32_t>(2);
  std::size_t num_symbols_ = 0;
  std::size_t num_words_ = 0;
  bool has_erasures_ = false;
};

}  // namespace fecsim
