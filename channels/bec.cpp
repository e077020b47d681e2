#include "fecsim/channels/flat_llrs.hpp"
#include "fecsim/channels/independent_hits.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

class Erasures final : public Channel {
 public:
  Erasures(double p, FrameShape shape) : Erasures(chance_of_any(p, shape.symbol_bits), p, shape) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    hits_.draw(random, sent.count, noise,
               [&](auto, std::uint32_t position) { noise.erase(position, symbol_bits_, random); });
  }
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    draw_flat_llrs(*this, Llr::certain, random, sent, llrs);
  }

  std::optional<WeightLaw> weight_law(bool /*in_symbols*/) const override {
    return hits_.law(Hits::erasures);
  }
  std::optional<double> capacity(bool /*soft*/) const override { return 1 - hits_.p(); }

 private:
  // The guess at an erased symbol gets half of its bits wrong.
  Erasures(double per_symbol, double per_bit, FrameShape shape)
      : Channel({.errors_per_frame = per_symbol * shape.bits() / 2,
                 .events_per_frame = per_symbol * shape.n,
                 .hit_probability = chance_of_any(per_bit, shape.bits()),
                 .symmetric = true,
                 .gives_llrs = true,
                 .llrs_are_flat = true,
                 .has_weight_law = true}),
        hits_(per_symbol, shape.n),
        symbol_bits_(shape.symbol_bits) {}

  IndependentHits hits_;
  unsigned symbol_bits_;
};

}  // namespace

void register_bec(Registry& registry) {
  registry.add_channel({"bec",
                        "binary erasure; each bit is erased with probability p, and its symbol too",
                        {Parameter::real("p", 0, 1, "chance that a bit is erased")
                             .axis("Bit erasure probability p", Scale::log)},
                        {"bec(p=0.05)"}},
                       [](Arguments& arguments, FrameShape shape) {
                         return std::make_shared<Erasures>(arguments.real("p"), shape);
                       });
}

}  // namespace fecsim
