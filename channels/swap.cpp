#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

class NeighbourSwap final : public Channel {
 public:
  explicit NeighbourSwap(FrameShape shape)
      : Channel({.errors_per_frame =
                     2 * chance_to_differ(shape) * wrong_bits_per_hit(Hits::symbols, shape),
                 .events_per_frame = 1,
                 .hit_probability = chance_to_differ(shape)}),
        shape_(shape) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    for (std::uint64_t frame = 0; frame < sent.count; ++frame) {
      const auto first = static_cast<std::uint32_t>(random.below(shape_.n - 1));
      const Symbol a = sent.word(frame)[first];
      const Symbol b = sent.word(frame)[first + 1];
      if (a == b) continue;
      noise.errors.add({first, shape_.alphabet.subtract(b, a)});
      noise.errors.add({first + 1, shape_.alphabet.subtract(a, b)});
      noise.end_frame(frame);
    }
  }

 private:
  static double chance_to_differ(FrameShape shape) { return 1 - 1.0 / shape.symbol_values(); }

  FrameShape shape_;
};

}  // namespace

void register_swap(Registry& registry) {
  registry.add_channel({.name = "swap",
                        .summary = "two neighbours change places; one uniform pair in each frame",
                        .examples = {"swap"},
                        .takes_any_alphabet = true},
                       [](Arguments& /*arguments*/, FrameShape shape) {
                         if (shape.n < 2) throw InputError("a frame needs two symbols to swap");
                         return std::make_shared<NeighbourSwap>(shape);
                       });
}

}  // namespace fecsim
