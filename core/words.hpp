#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fecsim {

using Symbol = std::uint16_t;
using Limb = std::uint64_t;

inline constexpr unsigned limb_bits = 64;

constexpr std::size_t limbs_for(std::size_t num_bits) {
  return (num_bits + limb_bits - 1) / limb_bits;
}

/// A view of one bit-packed word. Bits lie in the order in which they are written and sent: bit 0
/// is the top bit of limb 0, and each symbol has its top bit first. Bits past the end stay zero.
template <typename MaybeConstLimb>
class WordView {
 public:
  WordView(MaybeConstLimb* limbs, std::uint32_t size, unsigned symbol_bits)
      : limbs_(limbs), size_(size), symbol_bits_(symbol_bits) {}

  operator WordView<const Limb>() const { return {limbs_, size_, symbol_bits_}; }

  std::uint32_t size() const { return size_; }
  unsigned symbol_bits() const { return symbol_bits_; }
  std::size_t num_bits() const { return std::size_t{size_} * symbol_bits_; }
  std::span<MaybeConstLimb> limbs() const { return {limbs_, limbs_for(num_bits())}; }

  Symbol operator[](std::size_t position) const {
    return static_cast<Symbol>(bits(position * symbol_bits_, symbol_bits_));
  }
  /// This is XOR, as in every field of characteristic 2. For others, see Alphabet.
  void add(std::size_t position, Symbol value) const {
    add_bits(position * symbol_bits_, symbol_bits_, value);
  }
  void set(std::size_t position, Symbol value) const { add(position, value ^ (*this)[position]); }

  /// The `count` bits (1 to 64) from bit `first` on, as a number.
  Limb bits(std::size_t first, unsigned count) const {
    const unsigned offset = first % limb_bits;
    Limb window = limbs_[first / limb_bits] << offset;
    if (offset + count > limb_bits) window |= limbs_[first / limb_bits + 1] >> (limb_bits - offset);
    return window >> (limb_bits - count);
  }
  void add_bits(std::size_t first, unsigned count, Limb value) const {
    const unsigned offset = first % limb_bits;
    const Limb window = value << (limb_bits - count);
    limbs_[first / limb_bits] ^= window >> offset;
    if (offset + count > limb_bits) limbs_[first / limb_bits + 1] ^= window << (limb_bits - offset);
  }

 private:
  MaybeConstLimb* limbs_;
  std::uint32_t size_;
  unsigned symbol_bits_;
};

using Word = WordView<Limb>;
using ConstWord = WordView<const Limb>;

/// A batch of words of one length. Each starts on a limb of its own.
class Words {
 public:
  Words() = default;
  Words(std::size_t count, std::uint32_t word_size, unsigned symbol_bits = 1) {
    reset(count, word_size, symbol_bits);
  }

  /// Becomes `count` zero words, reusing the memory.
  void reset(std::size_t count, std::uint32_t word_size, unsigned symbol_bits = 1) {
    count_ = count;
    word_size_ = word_size;
    symbol_bits_ = symbol_bits;
    limbs_per_word_ = limbs_for(std::size_t{word_size} * symbol_bits);
    limbs_.assign(count * limbs_per_word_, 0);
  }

  std::size_t size() const { return count_; }
  bool empty() const { return count_ == 0; }
  Word operator[](std::size_t index) {
    return {limbs_.data() + index * limbs_per_word_, word_size_, symbol_bits_};
  }
  ConstWord operator[](std::size_t index) const {
    return {limbs_.data() + index * limbs_per_word_, word_size_, symbol_bits_};
  }

  /// All words, back to back. Call clear_padding after writing whole limbs.
  std::span<Limb> limbs() { return limbs_; }
  void clear_padding();

  bool operator==(const Words&) const = default;

 private:
  std::vector<Limb> limbs_;
  std::size_t count_ = 0;
  std::size_t limbs_per_word_ = 0;
  std::uint32_t word_size_ = 0;
  unsigned symbol_bits_ = 1;
};

/// Adds `count` bits of `from`, starting at `from_first`, to `to`, starting at `to_first`.
void add_bit_range(ConstWord from, std::size_t from_first, Word to, std::size_t to_first,
                   std::size_t count);

}  // namespace fecsim
