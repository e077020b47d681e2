#pragma once

#include <cstdint>

#include "fecsim/core/channel.hpp"
#include "fecsim/core/geometric.hpp"
#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/noise/bit_noise.hpp"

namespace fecsim {

/// Hits each place of each frame with probability p. It skips from hit to hit, so the cost follows
/// the hits and not the places.
class IndependentHits {
 public:
  IndependentHits(double p, std::uint32_t places_per_frame);

  /// Calls hit(frame, place) in ascending order, and ends each frame of `noise` that was hit.
  template <typename Hit>
  void draw(Random& random, std::uint64_t frames, Noise& noise, const Hit& hit) const {
    const std::uint64_t end = frames * places_;
    std::uint64_t frame = 0;
    std::uint64_t frame_start = 0;
    for (std::uint64_t at = gap_.draw(random); at < end; at += 1 + gap_.draw(random)) {
      if (at - frame_start >= places_) {
        noise.end_frame(frame);
        frame = at / places_;
        frame_start = frame * places_;
      }
      hit(frame, static_cast<std::uint32_t>(at - frame_start));
    }
    noise.end_frame(frame);
  }

  /// The same as draw with a hit that flips the bit at its place, but faster.
  void flip_bits(Random& random, std::uint64_t frames, unsigned symbol_bits, Noise& noise) const;

  double p() const { return p_; }
  WeightLaw law(Hits hits) const { return {hits, binomial_chances(places_, p_)}; }

 private:
  double p_;
  Geometric gap_;
  std::uint32_t places_;
};

/// Per bit, where a symbol is wrong with probability p and all wrong values are alike.
double symmetric_capacity(double p, std::uint32_t symbol_values);

/// Flips each bit with probability p.
class BitFlips : public Channel, public HasBitNoise {
 public:
  BitFlips(double p, FrameShape shape, bool llrs_are_flat = true);

  void draw(Random& random, Frames sent, Noise& noise) const override;
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override;
  std::optional<WeightLaw> weight_law(bool in_symbols) const override;
  std::optional<double> capacity(bool /*soft*/) const override {
    return symmetric_capacity(hits_.p(), 2);
  }
  BitNoise bit_noise(bool is_soft) const override;
  std::shared_ptr<const Channel> inverted() const override {
    return hits_.p() > 0.5 ? std::make_shared<BitFlips>(1 - hits_.p(), shape_) : nullptr;
  }

 private:
  IndependentHits hits_;
  FrameShape shape_;
};

}  // namespace fecsim
