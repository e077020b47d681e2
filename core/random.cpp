#include "fecsim/core/random.hpp"

#include <Random123/philox.h>

#include <algorithm>

#include "fecsim/core/random_kernels.hpp"

namespace fecsim {

Random::Random(std::uint64_t seed, std::uint64_t point, std::uint64_t chunk) {
  for (std::size_t lane = 0; lane < num_lanes; ++lane) {
    const auto words = r123::Philox4x64()({{chunk, lane, 0, 0}}, {{seed, point}});
    for (std::size_t word = 0; word < 4; ++word) state_[word * num_lanes + lane] = words[word];
  }
}

void Random::fill(std::span<std::uint64_t> out) {
  const std::size_t whole = out.size() - out.size() % num_lanes;
  generate_bits(state_, out.first(whole));
  std::generate_n(out.data() + whole, out.size() - whole, [this] { return bits(); });
}

std::uint64_t Random::below(std::uint64_t bound) {
  // The high half of bits * bound, rejecting the 2^64 mod bound values that would tilt it.
  while (true) {
    const __uint128_t product = __uint128_t{bits()} * bound;
    const auto low = static_cast<std::uint64_t>(product);
    if (low >= bound || low >= -bound % bound) return static_cast<std::uint64_t>(product >> 64);
  }
}

void Random::refill_bits() {
  generate_bits(state_, bits_);
  next_bits_ = 0;
}

void Random::refill_exponentials() {
  alignas(64) std::array<std::uint64_t, block_size> raw;
  generate_bits(state_, raw);
  to_exponentials(raw, exponentials_);
  next_exponential_ = 0;
}

}  // namespace fecsim
