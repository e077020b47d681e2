#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "fecsim/core/codec.hpp"

// The judge's work on runs of consecutive words, each of which is known by its first word.
namespace fecsim {

inline constexpr std::uint32_t words_per_run = 16;

/// Of 16 bits. std::popcount has no vector form, and is a library call outside kernels.
constexpr std::uint32_t count_ones(std::uint32_t symbol) {
  symbol -= (symbol >> 1) & 0x5555;
  symbol = (symbol & 0x3333) + ((symbol >> 2) & 0x3333);
  symbol = (symbol + (symbol >> 4)) & 0x0F0F;
  return (symbol + (symbol >> 8)) & 0x1F;
}

using FramesByWeight = std::array<std::uint64_t, 64>;

/// Of `count` runs from word `first` on, counts those in which no word failed, is too heavy, or has
/// corrections that do not list its very errors. Puts the others in `left`, and gives their number.
std::size_t count_mended_runs(const SparseWords& errors, const SparseDecoding& decoding,
                              std::uint32_t first, std::size_t count, FramesByWeight& mended,
                              std::uint32_t* left);

/// All that is counted of a word with few errors, as a small number.
struct LightKind {
  static constexpr std::uint32_t most_errors = SparseWords::readable_slack;
  static constexpr std::uint32_t unknown = (most_errors + 1) << 7;

  std::uint32_t weight() const { return number >> 7; }
  /// Twice the status, plus one if the word is right.
  std::uint32_t ending() const { return number >> 4 & 7; }
  std::uint32_t wrong_message_bits() const { return number & 15; }

  std::uint32_t number = unknown;
};

/// For binary words without erasures whose first k of n bits are the message. A word's kind is
/// known if it has up to LightKind::most_errors errors and two sound corrections. No branch depends
/// on it.
void sort_light_words(const SparseWords& errors, const SparseDecoding& decoding, std::uint32_t n,
                      std::uint32_t k, std::span<const std::uint32_t> runs, LightKind* kinds);

}  // namespace fecsim
