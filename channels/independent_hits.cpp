#include "fecsim/channels/independent_hits.hpp"

#include <cmath>
#include "fecsim/channels/flat_llrs.hpp"

namespace fecsim {

IndependentHits::IndependentHits(double p, std::uint32_t places_per_frame)
    : p_(p), gap_(p), places_(places_per_frame) {}

// No branch on where a hit falls could be predicted. A symbol is written once the next hit is known
// to lie beyond it, and so is the end of a frame.
template <bool IsBinary>
void IndependentHits::draw_without_branches(Random& random, std::uint64_t frames,
                                            unsigned symbol_bits, Noise& noise) const {
  const std::uint64_t places = places_;
  const std::uint64_t end = frames * places;
  const std::uint64_t per_frame = ~std::uint64_t{0} / places + 1;
  const std::uint64_t per_symbol = (std::uint64_t{1} << 32) / symbol_bits + 1;
  const Geometric gap = gap_;

  std::uint64_t at = gap.draw(random);
  if (at >= end) return;
  std::uint64_t open_frame = at / places;
  std::uint64_t open_position = at % places / symbol_bits;
  std::uint32_t open_value = 0;
  while (at < end) {
    const std::span<const double> exponentials = random.peek_exponentials();
    noise.frames.resize(noise.errors.size() + exponentials.size() + 1);
    std::uint64_t* hit_frames = noise.frames.data();
    auto writer = noise.errors.writer(exponentials.size(), exponentials.size());
    std::size_t used = 0;
    for (; used < exponentials.size() && at < end; ++used) {
      const auto frame = static_cast<std::uint64_t>((__uint128_t{at} * per_frame) >> 64);
      const std::uint64_t bit = at - frame * places;
      if constexpr (!IsBinary) {
        const std::uint64_t position = bit * per_symbol >> 32;
        const bool is_beyond = ((frame ^ open_frame) | (position ^ open_position)) != 0;
        writer.add_if(is_beyond, open_position, open_value);
        open_value =
            (open_value & (is_beyond - 1U)) | 1U << ((position + 1) * symbol_bits - 1 - bit);
        open_position = position;
      }
      writer.end_word_if(frame != open_frame);
      hit_frames[writer.num_words()] = open_frame = frame;
      if constexpr (IsBinary) writer.add(bit);
      at += 1 + gap.from_exponential(exponentials[used]);
    }
    noise.errors.commit(writer);
    random.skip_exponentials(used);
  }
  if (!IsBinary)
    noise.errors.add({static_cast<std::uint32_t>(open_position), static_cast<Symbol>(open_value)});
  noise.errors.end_word();
  noise.frames.resize(noise.errors.size());
}

void IndependentHits::flip_bits(Random& random, std::uint64_t frames, unsigned symbol_bits,
                                Noise& noise) const {
  // Multiplying by a reciprocal divides exactly as long as dividend times divisor fits its bits.
  if (!gap_.is_one_step() || places_ == 1 || frames * places_ > ~std::uint64_t{0} / places_) {
    draw(random, frames, noise, [&](auto, std::uint32_t bit) { noise.flip_bit(bit, symbol_bits); });
  } else if (symbol_bits == 1) {
    draw_without_branches<true>(random, frames, 1, noise);
  } else {
    draw_without_branches<false>(random, frames, symbol_bits, noise);
  }
}

double symmetric_capacity(double p, std::uint32_t symbol_values) {
  const auto surprise = [](double chance, double ways) {
    return chance > 0 ? chance * std::log2(ways / chance) : 0;
  };
  return 1 - (surprise(1 - p, 1) + surprise(p, symbol_values - 1)) / std::log2(symbol_values);
}

BitFlips::BitFlips(double p, FrameShape shape, bool llrs_are_flat)
    : Channel({.errors_per_frame = p * shape.bits(),
               .hit_probability = chance_of_any(p, shape.bits()),
               .symmetric = true,
               .gives_llrs = true,
               .llrs_are_flat = llrs_are_flat,
               .has_weight_law = true}),
      hits_(p, shape.bits()),
      shape_(shape) {}

void BitFlips::draw(Random& random, Frames sent, Noise& noise) const {
  hits_.flip_bits(random, sent.count, shape_.symbol_bits, noise);
}

void BitFlips::draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const {
  draw_flat_llrs(*this, llr_of_flip_chance(hits_.p()), random, sent, llrs);
}

BitNoise BitFlips::bit_noise(bool /*is_soft*/) const {
  return BitNoise::flips(hits_.p(), llr_of_flip_chance(hits_.p()));
}

// Patterns of one weight in bits are alike at every p, so their counts serve a whole sweep.
std::optional<WeightLaw> BitFlips::weight_law(bool in_symbols) const {
  if (shape_.symbol_bits == 1) return hits_.law(Hits::symbols);
  if (!in_symbols) return hits_.law(Hits::bits);
  return WeightLaw{Hits::symbols,
                   binomial_chances(shape_.n, chance_of_any(hits_.p(), shape_.symbol_bits)), 0,
                   false};
}

}  // namespace fecsim
