#include "fecsim/channels/independent_hits.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

class OnesDecay final : public Channel {
 public:
  OnesDecay(double p, FrameShape shape)
      : Channel({.errors_per_frame = p / 2 * shape.bits(),
                 .hit_probability = chance_of_any(p / 2, shape.bits())}),
        hits_(p, shape.bits()),
        symbol_bits_(shape.symbol_bits) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    hits_.draw(random, sent.count, noise, [&](std::uint64_t frame, std::uint32_t bit) {
      if (sent.word(frame).bits(bit, 1) != 0) noise.flip_bit(bit, symbol_bits_);
    });
  }

 private:
  IndependentHits hits_;
  unsigned symbol_bits_;
};

}  // namespace

void register_z(Registry& registry) {
  registry.add_channel({"z",
                        "only ones flip, as in memory retention",
                        {Parameter::real("p", 0, 1, "chance that a one becomes a zero")
                             .axis("Probability p that a one flips", Scale::log)},
                        {"z(p=0.02)"}},
                       [](Arguments& arguments, FrameShape shape) {
                         return std::make_shared<OnesDecay>(arguments.real("p"), shape);
                       });
}

}  // namespace fecsim
