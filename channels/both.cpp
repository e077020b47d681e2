#include <algorithm>
#include <cmath>

#include "fecsim/channels/faults/case_laws.hpp"
#include "fecsim/channels/faults/pattern_sums.hpp"
#include "fecsim/channels/faults/symbol_laws.hpp"
#include "fecsim/core/noise/soft_kernels.hpp"

namespace fecsim {
namespace {

/// Exact if one of the parts treats all bits alike, and otherwise near.
double errors_after_cancelling(double a, double b, FrameShape shape) {
  return std::max(a + b - 2 * a * b / shape.bits(), 0.0);
}

ChannelInfo describe_both(const ChannelPair& parts, FrameShape shape) {
  return {.errors_per_frame = errors_after_cancelling(parts[0]->info().errors_per_frame,
                                                      parts[1]->info().errors_per_frame, shape),
          .events_per_frame = events_of(*parts[0]) + events_of(*parts[1])};
}

/// The size of the LLR of the XOR of two independent bits: 2 atanh(tanh(a / 2) tanh(b / 2)).
float size_of_xor(double a, double b) {
  const double gap = std::abs(a - b);
  const double loss = gap > 40 ? 0 : std::log((1 + std::exp(-gap)) / (1 + std::exp(-a - b)));
  return static_cast<float>(std::max(std::min(a, b) - loss, 0.0));
}

class Superposition final : public CompositeChannel {
 public:
  Superposition(const ChannelPair& pair, FrameShape frame)
      : CompositeChannel(describe_both(pair, frame), pair, frame) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    draw_sum(parts(), random, sent, noise);
  }

  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    std::vector<Llr> of_flips(llrs.size());
    parts()[0]->draw_llrs(random, sent, llrs);
    parts()[1]->draw_llrs(random, sent, of_flips);
    flip_llrs(sent, of_flips);          // negative where the second part flips the bit
    std::array<float, 2> last_sizes{};  // flat LLRs repeat
    float size = 0;
    for (std::size_t bit = 0; bit < llrs.size(); ++bit) {
      const float a = llrs[bit].value;
      const float b = of_flips[bit].value;
      const std::array sizes{std::abs(a), std::abs(b)};
      if (sizes != last_sizes) size = size_of_xor(sizes[0], sizes[1]);
      last_sizes = sizes;
      llrs[bit].value = std::signbit(a) != std::signbit(b) ? -size : size;
    }
  }

  std::optional<WeightLaw> weight_law(bool in_symbols) const override {
    const auto a = in_symbols ? parts()[0]->weight_law(true) : std::nullopt;
    const auto b = a ? parts()[1]->weight_law(true) : std::nullopt;
    return a && b ? add_laws(*a, *b, shape()) : std::nullopt;
  }
  CaseLaw case_law() const override {
    return add_cases(cases_of(parts()[0], shape()), cases_of(parts()[1], shape()), shape());
  }
  std::shared_ptr<const Channel> inverted() const override {
    const std::optional<ChannelPair> others = inverted_parts();
    return others ? std::make_shared<Superposition>(*others, shape()) : nullptr;
  }
  std::optional<double> exact_errors_per_frame() const override {
    const std::optional<double> a = parts()[0]->exact_errors_per_frame();
    const std::optional<double> b = parts()[1]->exact_errors_per_frame();
    if (!a || !b ||
        !(is_known_to_treat_bits_alike(*parts()[0]) || is_known_to_treat_bits_alike(*parts()[1])))
      return std::nullopt;
    return errors_after_cancelling(*a, *b, shape());
  }
};

}  // namespace

void register_both(Registry& registry) {
  registry.add_channel(
      {"both",
       "the errors of two channels; independent and XORed, so that they can cancel",
       part_parameters("one source of errors", "the other"),
       {"both(chip(width=8), bsc(p=0.001))", "both(awgn(ebn0=2), bec(p=0.1))"}},
      [](Arguments& arguments, FrameShape shape) {
        return std::make_shared<Superposition>(make_parts(arguments, shape), shape);
      });
}

}  // namespace fecsim
