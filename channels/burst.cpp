#include <fmt/format.h>

#include "fecsim/core/geometric.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

class Burst final : public Channel {
 public:
  Burst(std::uint32_t length, double density, FrameShape shape)
      : Channel({.errors_per_frame = length == 1 ? 1 : 2 + density * (length - 2),
                 .hit_probability = 1,
                 .symmetric = true}),
        length_(length),
        gap_(density),
        shape_(shape) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    for (std::uint64_t frame = 0; frame < sent.count; ++frame) {
      const std::uint64_t first = random.below(shape_.bits() - length_ + 1);
      const std::uint64_t last = first + length_ - 1;
      for (std::uint64_t bit = first; bit < last; bit += 1 + gap_.draw(random)) {
        noise.flip_bit(bit, shape_.symbol_bits);
      }
      noise.flip_bit(last, shape_.symbol_bits);
      noise.end_frame(frame);
    }
  }

 private:
  std::uint32_t length_;
  Geometric gap_;
  FrameShape shape_;
};

std::shared_ptr<const Channel> make_burst(Arguments& arguments, FrameShape shape) {
  if (arguments.size("length") > shape.bits()) {
    throw InputError(fmt::format("the burst must fit the frame, which has {} bits", shape.bits()));
  }
  return std::make_shared<Burst>(arguments.size("length"), arguments.real("density"), shape);
}

}  // namespace

void register_burst(Registry& registry) {
  registry.add_channel(
      {"burst",
       "one burst in each frame; at a uniform offset",
       {Parameter::integer("length", 1, max_frame_bits, "bits from the first flip to the last")
            .axis("Burst length (bits)", Scale::linear),
        Parameter::real("density", 0, 1, "chance that a bit between them is flipped")
            .or_else("0.5")
            .always_shown()
            .axis("Flip probability within the burst", Scale::linear)},
       {"burst(length=3)"}},
      make_burst);
}

}  // namespace fecsim
