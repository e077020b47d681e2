#include <cmath>

#include <algorithm>
#include "fecsim/channels/independent_hits.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/soft_kernels.hpp"

namespace fecsim {
namespace {

/// Hard decisions on BPSK are a BSC with p = Q(sqrt(2 Es/N0)).
class Awgn final : public BitFlips {
 public:
  Awgn(double esn0, FrameShape shape)
      : BitFlips(std::erfc(std::sqrt(esn0)) / 2, shape, false), esn0_(esn0) {}

  // A float's rounding hides the last digit of a library's pow, so counts do not depend on it.
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    const auto mean = static_cast<float>(std::min<double>(4 * esn0_, Llr::certain / 2));
    random.fill_gaussian({reinterpret_cast<float*>(llrs.data()), llrs.size()}, mean,
                         std::sqrt(2 * mean));
    flip_llrs(sent, llrs);
  }

  std::optional<double> chance_of_llr_below(double llr) const override {
    return std::erfc((4 * esn0_ - llr) / std::sqrt(16 * esn0_)) / 2;
  }

  // 1 - E[log2(1 + exp(-L))], where the LLR L is normal with mean 4 Es/N0 and twice that variance.
  std::optional<double> capacity(bool soft) const override {
    if (!soft) return BitFlips::capacity(soft);
    double loss = 0;
    double total = 0;
    for (int step = -200; step <= 200; ++step) {
      const double z = step / 20.0;
      loss += std::exp(-z * z / 2) * std::log2(1 + std::exp(-4 * esn0_ - z * std::sqrt(8 * esn0_)));
      total += std::exp(-z * z / 2);
    }
    return 1 - loss / total;
  }

 private:
  double esn0_;
};

std::shared_ptr<const Channel> make_awgn(Arguments& arguments, FrameShape shape) {
  const bool per_message_bit = arguments.has("ebn0");
  if (per_message_bit == arguments.has("esn0")) throw InputError("give either ebn0 or esn0, in dB");
  const double decibels = arguments.real(per_message_bit ? "ebn0" : "esn0");
  const double esn0 = std::pow(10, decibels / 10) * (per_message_bit ? shape.rate : 1);
  return std::make_shared<Awgn>(esn0, shape);
}

}  // namespace

void register_awgn(Registry& registry) {
  registry.add_channel({"awgn",
                        "BPSK in white Gaussian noise",
                        {Parameter::real("ebn0", -100, 100, "Eb/N0 in dB, per message bit")
                             .optional()
                             .axis("Eb/N0 (dB)", Scale::linear),
                         Parameter::real("esn0", -100, 100, "Es/N0 in dB, per sent bit")
                             .optional()
                             .axis("Es/N0 (dB)", Scale::linear)},
                        {"awgn(ebn0=4)", "awgn(esn0=3)"}},
                       make_awgn);
}

}  // namespace fecsim
