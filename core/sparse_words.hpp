#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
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
      symbols_[num_symbols_] = {position, value};
      num_symbols_ += static_cast<std::size_t>(wanted);
    }
    /// Adds ones at the first `count` of two positions.
    void add_some(std::size_t count, std::uint32_t first, std::uint32_t second) {
      symbols_[num_symbols_] = {first};
      symbols_[num_symbols_ + 1] = {second};
      num_symbols_ += count;
    }
    void end_word_if(bool wanted) {
      starts_[num_words_ + 1] = static_cast<std::uint32_t>(num_symbols_);
      num_words_ += static_cast<std::size_t>(wanted);
    }
    void add(std::uint32_t position, Symbol value = 1) { add_if(true, position, value); }
    void end_word() { end_word_if(true); }
    std::size_t num_words() const { return num_words_; }

   private:
    friend class SparseWords;
    explicit Writer(SparseWords& words)
        : symbols_(words.symbols_.data()),
          starts_(words.starts_.data()),
          num_symbols_(words.num_symbols_),
          num_words_(words.num_words_) {}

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

/// Turns erased symbols into the plain guesses that they hold.
inline void forget_erasures(const SparseWords& words, SparseWords& guesses) {
  guesses.clear();
  for (std::size_t word = 0; word < words.size(); ++word) {
    for (const SparseSymbol symbol : words[word]) {
      if (symbol.value != 0) guesses.add({symbol.position, symbol.value});
    }
    guesses.end_word();
  }
}

/// Calls visit(bit) for each one of a binary word, in ascending order.
template <typename Visit>
void for_each_one(ConstWord word, const Visit& visit) {
  for (std::size_t limb = 0; limb < word.limbs().size(); ++limb) {
    for (Limb rest = word.limbs()[limb]; rest != 0;) {
      const unsigned offset = std::countl_zero(rest);
      rest ^= Limb{1} << (limb_bits - 1 - offset);
      visit(static_cast<std::uint32_t>(limb * limb_bits + offset));
    }
  }
}

/// Adds the symbols of a + b to the open word of `sum`, in ascending order.
inline void add_difference(ConstWord a, ConstWord b, SparseWords& sum) {
  const unsigned symbol_bits = a.symbol_bits();
  const std::size_t num_limbs = a.limbs().size();
  std::size_t next_bit = 0;  // the end of the last symbol that was added
  for (std::size_t limb = 0; limb < num_limbs; ++limb) {
    const std::size_t start = limb * limb_bits;
    Limb rest = a.limbs()[limb] ^ b.limbs()[limb];
    if (next_bit > start) rest &= ~Limb{0} >> (next_bit - start);
    while (rest != 0) {
      const auto bit = static_cast<std::uint32_t>(start + std::countl_zero(rest));
      const std::uint32_t position = symbol_bits == 1 ? bit : bit / symbol_bits;
      sum.add({position, static_cast<Symbol>(symbol_bits == 1 ? 1 : a[position] ^ b[position])});
      next_bit = std::size_t{position + 1} * symbol_bits;
      rest = next_bit - start < limb_bits ? rest & ~Limb{0} >> (next_bit - start) : 0;
    }
  }
}

/// Appends the word `received` + `base`, with the erasures of word `index` of `erased`, if any.
inline void add_received(ConstWord received, const Words& erased, std::size_t index, ConstWord base,
                         SparseWords& sparse) {
  if (erased.empty()) {
    add_difference(received, base, sparse);
  } else if (received.symbol_bits() == 1) {
    for (std::size_t limb = 0; limb < base.limbs().size(); ++limb) {
      const Limb ones = received.limbs()[limb] ^ base.limbs()[limb];
      const Limb lost = erased[index].limbs()[limb];
      const Limb either = ones | lost;
      for_each_one({&either, limb_bits, 1}, [&](std::uint32_t bit) {
        sparse.add({static_cast<std::uint32_t>(limb * limb_bits + bit),
                    static_cast<Symbol>(ones << bit >> 63),
                    static_cast<std::uint16_t>(lost << bit >> 63)});
      });
    }
  } else {
    for (std::uint32_t i = 0; i < received.size(); ++i) {
      const SparseSymbol symbol{i, static_cast<Symbol>(received[i] ^ base[i]), erased[index][i]};
      if (symbol.value != 0 || symbol.erased != 0) sparse.add(symbol);
    }
  }
  sparse.end_word();
}

}  // namespace fecsim
