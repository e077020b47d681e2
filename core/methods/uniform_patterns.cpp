#include "fecsim/core/methods/uniform_patterns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fecsim/core/noise/subsets.hpp"

namespace fecsim {

double wrong_bits_per_hit(Hits hits, FrameShape shape) {
  if (hits == Hits::bits) return 1;
  const double values = shape.symbol_values();
  if (!shape.alphabet.is_bits()) return hits == Hits::erasures ? 1 - 1 / values : 1;
  return shape.symbol_bits / 2.0 * (hits == Hits::erasures ? 1 : values / (values - 1));
}

UniformPatterns::UniformPatterns(FrameShape shape, Hits hits, std::uint32_t weight)
    : Channel({.errors_per_frame = weight * wrong_bits_per_hit(hits, shape),
               .events_per_frame = 1.0 * weight,
               .hit_probability = weight > 0 ? 1 : 0,
               .symmetric = true,
               .has_weight_law = true}),
      shape_(shape),
      hits_(hits),
      weight_(weight) {}

void UniformPatterns::draw(Random& random, Frames sent, Noise& noise) const {
  if (weight_ == 0) return;
  SubsetSampler places(count_places(shape_, hits_));
  for (std::uint64_t frame = 0; frame < sent.count; ++frame) {
    for (const std::uint32_t place : places.draw(random, weight_)) {
      if (hits_ == Hits::bits) {
        noise.flip_bit(place, shape_.symbol_bits);
      } else if (hits_ == Hits::symbols) {
        noise.errors.add({place, draw_wrong_symbol(random, shape_.symbol_values())});
      } else if (shape_.alphabet.is_bits()) {
        noise.erase(place, shape_.symbol_bits, random);
      } else {
        noise.errors.add({place, static_cast<Symbol>(random.below(shape_.symbol_values())), 1});
      }
    }
    noise.end_frame(frame);
  }
}

std::optional<WeightLaw> UniformPatterns::weight_law(bool in_symbols) const {
  if (in_symbols && hits_ == Hits::bits) return std::nullopt;
  WeightLaw law{hits_, std::vector<double>(weight_ + 1)};
  law.chances.back() = 1;
  return law;
}

// Outwards from the most likely count, by the ratio of neighbours, and then scaled to a sum of 1.
std::vector<double> binomial_chances(std::uint32_t trials, double p) {
  const auto mode = std::min(static_cast<std::uint32_t>((trials + 1.0) * p), trials);
  std::vector<double> chances(mode + 1);
  chances[mode] = 1;
  for (std::uint32_t w = mode; w > 0 && chances[w] > 1e-300; --w) {
    chances[w - 1] = chances[w] * w / (trials - w + 1) * (1 - p) / p;
  }
  for (std::uint32_t w = mode; w < trials && chances[w] > 1e-300; ++w) {
    chances.push_back(chances[w] * (trials - w) / (w + 1) * p / (1 - p));
  }
  const double sum = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance /= sum;
  return chances;
}

}  // namespace fecsim
