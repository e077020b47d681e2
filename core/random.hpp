#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace fecsim {

/// A random stream, fixed by three numbers and the same on every CPU. Philox4x64 turns them into
/// the states of eight interleaved xoshiro256++ generators, which run in SIMD lanes.
class Random {
 public:
  static constexpr std::size_t num_lanes = 8;
  /// Word w of lane l is at w * num_lanes + l.
  using State = std::array<std::uint64_t, 4 * num_lanes>;

  explicit Random(std::uint64_t seed, std::uint64_t point = 0, std::uint64_t chunk = 0);

  std::uint64_t bits() {
    if (next_bits_ == block_size) refill_bits();
    return bits_[next_bits_++];
  }
  void fill(std::span<std::uint64_t> out);

  /// Uniform on 0 .. bound - 1, exactly.
  std::uint64_t below(std::uint64_t bound);
  /// Uniform on [0, 1) in steps of 2^-53. For rare events use Geometric, which has no such grain.
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  /// Normal values, whose tails have no cut-off.
  void fill_gaussian(std::span<float> out, float mean = 0, float deviation = 1);

  /// Exponential with mean 1.
  double exponential() {
    const double value = peek_exponentials().front();
    skip_exponentials(1);
    return value;
  }
  /// The next exponentials, at least one, for a loop that then skips as many as it used.
  std::span<const double> peek_exponentials() {
    if (next_exponential_ == block_size) refill_exponentials();
    return std::span<const double>(exponentials_).subspan(next_exponential_);
  }
  void skip_exponentials(std::size_t count) { next_exponential_ += count; }

 private:
  static constexpr std::size_t block_size = 256;

  void refill_bits();
  void refill_exponentials();

  alignas(64) State state_{};
  alignas(64) std::array<std::uint64_t, block_size> bits_{};
  alignas(64) std::array<double, block_size> exponentials_{};
  std::size_t next_bits_ = block_size;
  std::size_t next_exponential_ = block_size;
};

}  // namespace fecsim
