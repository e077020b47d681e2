#include <algorithm>

#include "fecsim/channels/flat_llrs.hpp"
#include "fecsim/channels/two_state_law.hpp"
#include "fecsim/core/geometric.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

// Adds up the chance that the first flip comes at each bit, which keeps a tiny total accurate.
double chance_of_a_flip(const TwoStates& chances, std::uint32_t bits) {
  double good = chances.good();
  double bad = chances.bad();
  double total = 0;
  for (std::uint32_t bit = 0; bit < bits && good + bad > 1e-30; ++bit) {
    total += good * chances.flip_when_good + bad * chances.flip_when_bad;
    const double clean_good = good * (1 - chances.flip_when_good);
    const double clean_bad = bad * (1 - chances.flip_when_bad);
    good = clean_good * (1 - chances.good_to_bad) + clean_bad * chances.bad_to_good;
    bad = clean_good * chances.good_to_bad + clean_bad * (1 - chances.bad_to_good);
  }
  return std::min(total, 1.0);
}

ChannelInfo describe(const TwoStates& chances, std::uint32_t bits) {
  const double errors =
      bits * (chances.good() * chances.flip_when_good + chances.bad() * chances.flip_when_bad);
  return {.errors_per_frame = errors,
          .events_per_frame = errors + chances.bad() + bits * chances.good() * chances.good_to_bad,
          .hit_probability = chance_of_a_flip(chances, bits),
          .symmetric = true,
          .gives_llrs = true,
          .llrs_are_flat = true,
          .has_weight_law = true};
}

/// Three independent streams of events run through all frames: frames that start in the bad state,
/// moves to it, and flips in the good state. A frame without any event is skipped.
class GilbertElliott final : public Channel {
 public:
  GilbertElliott(const TwoStates& chances, FrameShape shape)
      : Channel(describe(chances, shape.bits())),
        model_(chances),
        shape_(shape),
        bad_start_(chances.bad()),
        to_bad_(chances.good_to_bad),
        to_good_(chances.bad_to_good),
        good_flip_(chances.flip_when_good),
        bad_flip_(chances.flip_when_bad) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    std::uint64_t bad_frame = bad_start_.draw(random);
    Upcoming next;
    next.move = to_bad_.draw(random);
    next.flip = good_flip_.draw(random);
    while (true) {
      const std::uint64_t frame =
          std::min(bad_frame, std::min(next.move, next.flip) / shape_.bits());
      if (frame >= sent.count) return;
      draw_frame(random, frame, frame == bad_frame, next, noise);
      if (frame == bad_frame) bad_frame += 1 + bad_start_.draw(random);
    }
  }

  // The receiver knows the mean flip probability, and not the state.
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    const double p = std::min(info().errors_per_frame / shape_.bits(), 1.0);
    draw_flat_llrs(*this, llr_of_flip_chance(p), random, sent, llrs);
  }

  std::optional<WeightLaw> weight_law(bool /*in_symbols*/) const override {
    return two_state_law(model_, shape_);
  }

  std::shared_ptr<const Channel> inverted() const override {
    if (2 * info().errors_per_frame <= shape_.bits()) return nullptr;
    return std::make_shared<GilbertElliott>(
        TwoStates{model_.good_to_bad, model_.bad_to_good, 1 - model_.flip_when_good,
                  1 - model_.flip_when_bad},
        shape_);
  }

 private:
  /// Bits, counted through all frames, at which something happens if the state is then good.
  struct Upcoming {
    std::uint64_t move = 0;  // the last good bit
    std::uint64_t flip = 0;
  };

  void draw_frame(Random& random, std::uint64_t frame, bool is_bad, Upcoming& next,
                  Noise& noise) const {
    const std::uint64_t start = frame * shape_.bits();
    const std::uint64_t end = start + shape_.bits();
    const auto flip_until = [&](std::uint64_t stop, std::uint64_t& bit, const Geometric& gap) {
      for (; bit < stop; bit += 1 + gap.draw(random)) {
        noise.flip_bit(bit - start, shape_.symbol_bits);
      }
    };
    for (std::uint64_t at = start; at < end; is_bad = !is_bad) {
      if (is_bad) {
        std::uint64_t flip = at + bad_flip_.draw(random);
        at = std::min(end, at + 1 + to_good_.draw(random));
        flip_until(at, flip, bad_flip_);
      } else {
        at = std::min(end, next.move + 1);
        flip_until(at, next.flip, good_flip_);
      }
      // Gaps have no memory, so a stream whose event has passed simply starts again from here.
      if (next.move < at) next.move = at + to_bad_.draw(random);
      if (next.flip < at) next.flip = at + good_flip_.draw(random);
    }
    noise.end_frame(frame);
  }

  TwoStates model_;
  FrameShape shape_;
  Geometric bad_start_;
  Geometric to_bad_;
  Geometric to_good_;
  Geometric good_flip_;
  Geometric bad_flip_;
};

std::shared_ptr<const Channel> make_gilbert_elliott(Arguments& arguments, FrameShape shape) {
  if (arguments.has("p_bg") == arguments.has("mean_burst"))
    throw InputError("give either p_bg or mean_burst");
  const double bad_to_good =
      arguments.has("p_bg") ? arguments.real("p_bg") : 1 / arguments.real("mean_burst");
  const TwoStates chances{arguments.real("p_gb"), bad_to_good, arguments.real("p_good"),
                          arguments.real("p_bad")};
  if (chances.good_to_bad == 0 && chances.bad_to_good == 0) {
    throw InputError("p_gb and p_bg cannot both be 0: no state would be known to start in");
  }
  return std::make_shared<GilbertElliott>(chances, shape);
}

}  // namespace

void register_gilbert_elliott(Registry& registry) {
  registry.add_channel(
      {"gilbert-elliott",
       "a good and a bad state; each with its own flip probability",
       {Parameter::real("p_gb", 0, 1, "chance per bit of moving from good to bad")
            .axis("Bursts per good bit p_gb", Scale::log),
        Parameter::real("p_bg", 0, 1, "chance per bit of moving from bad to good")
            .optional()
            .axis("Burst ends per bad bit p_bg", Scale::log),
        Parameter::real("p_good", 0, 1, "chance of a flip in the good state")
            .axis("Flip probability in the good state p_good", Scale::log),
        Parameter::real("p_bad", 0, 1, "chance of a flip in the bad state")
            .axis("Flip probability in the bad state p_bad", Scale::log),
        Parameter::real("mean_burst", 1, 1e15,
                        "mean bits in the bad state, in place of p_bg = 1 / mean_burst")
            .optional()
            .axis("Mean burst length (bits)", Scale::log)},
       {"gilbert-elliott(p_gb=0.001, p_bg=0.05, p_good=0.0001, p_bad=0.5)"}},
      make_gilbert_elliott);
}

}  // namespace fecsim
