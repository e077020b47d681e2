#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/channel.hpp"

namespace fecsim {

/// The number of places in a frame that such hits can fall on.
inline std::uint32_t count_places(FrameShape shape, Hits hits) {
  return hits == Hits::bits ? shape.bits() : shape.n;
}

/// Any non-zero value, all alike.
inline Symbol draw_wrong_symbol(Random& random, std::uint32_t symbol_values) {
  return symbol_values == 2 ? 1 : static_cast<Symbol>(1 + random.below(symbol_values - 1));
}

/// The mean number of wrong bits that one hit leaves.
double wrong_bits_per_hit(Hits hits, FrameShape shape);

/// Exactly `weight` hits in each frame, all such patterns alike.
class UniformPatterns final : public Channel {
 public:
  UniformPatterns(FrameShape shape, Hits hits, std::uint32_t weight);

  void draw(Random& random, Frames sent, Noise& noise) const override;
  std::optional<WeightLaw> weight_law(bool in_symbols) const override;

 private:
  FrameShape shape_;
  Hits hits_;
  std::uint32_t weight_;
};

/// The chances of 0, 1, 2, ... hits in `trials` places, as far as a double holds them.
std::vector<double> binomial_chances(std::uint32_t trials, double p);

}  // namespace fecsim
