#include <fmt/core.h>

#include "fecsim/channels/wrong_symbols.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/subsets.hpp"

namespace fecsim {
namespace {

class FixedWeight final : public Channel {
 public:
  FixedWeight(std::uint32_t weight, FrameShape shape)
      : Channel({.errors_per_frame = weight * mean_wrong_bits(shape.symbol_bits),
                 .hit_probability = weight > 0 ? 1 : 0,
                 .symmetric = true}),
        weight_(weight),
        shape_(shape) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    if (weight_ == 0) return;
    SubsetSampler positions(shape_.n);
    for (std::uint64_t frame = 0; frame < sent.count; ++frame) {
      for (const std::uint32_t position : positions.draw(random, weight_)) {
        noise.errors.add({position, draw_wrong_symbol(random, shape_.symbol_bits)});
      }
      noise.end_frame(frame);
    }
  }

 private:
  std::uint32_t weight_;
  FrameShape shape_;
};

std::shared_ptr<const Channel> make_weight(Arguments& arguments, FrameShape shape) {
  if (arguments.size("w") > shape.n) {
    throw InputError(fmt::format("w must be at most the code's length, n = {}", shape.n));
  }
  return std::make_shared<FixedWeight>(arguments.size("w"), shape);
}

}  // namespace

void register_weight(Registry& registry) {
  registry.add_channel({"weight",
                        "exactly w wrong symbols at uniform positions",
                        {Parameter::integer("w", 0, max_frame_bits, "wrong symbols in each frame")
                             .axis("Errors per frame w (symbols)", Scale::linear)},
                        {"weight(w=3)"}},
                       make_weight);
}

}  // namespace fecsim
