#include "fecsim/channels/independent_hits.hpp"

#include <cmath>
#include "fecsim/channels/flat_llrs.hpp"

namespace fecsim {

IndependentHits::IndependentHits(double p, std::uint32_t places_per_frame)
    : p_(p), gap_(p), places_(places_per_frame) {}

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
