#include "fecsim/channels/independent_hits.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

class SymbolErrors final : public Channel {
 public:
  SymbolErrors(double p, FrameShape shape)
      : Channel({.errors_per_frame = p * shape.n * wrong_bits_per_hit(Hits::symbols, shape),
                 .hit_probability = chance_of_any(p, shape.n),
                 .symmetric = true,
                 .has_weight_law = true}),
        hits_(p, shape.n),
        values_(shape.symbol_values()) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    hits_.draw(random, sent.count, noise, [&](auto, std::uint32_t position) {
      noise.errors.add({position, draw_wrong_symbol(random, values_)});
    });
  }

  std::optional<WeightLaw> weight_law(bool /*in_symbols*/) const override {
    return hits_.law(Hits::symbols);
  }
  std::optional<double> capacity(bool /*soft*/) const override {
    return symmetric_capacity(hits_.p(), values_);
  }

 private:
  IndependentHits hits_;
  std::uint32_t values_;
};

}  // namespace

void register_qsc(Registry& registry) {
  registry.add_channel(
      {.name = "qsc",
       .summary = "q-ary symmetric; each symbol is wrong with probability p, all ways alike",
       .parameters = {Parameter::real("p", 0, 1, "chance that a symbol is wrong")
                          .axis("Symbol error probability p", Scale::log)},
       .examples = {"qsc(p=0.02)"},
       .takes_any_alphabet = true},
      [](Arguments& arguments, FrameShape shape) {
        return std::make_shared<SymbolErrors>(arguments.real("p"), shape);
      });
}

}  // namespace fecsim
