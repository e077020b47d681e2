#include <algorithm>
#include <cmath>

#include "fecsim/core/words/word_arithmetic.hpp"
#include "fecsim/experiments/plugins/conformance.hpp"

namespace fecsim {
namespace {

Noise noise_on(const Channel& channel, const Words& sent) {
  Random random(1);
  Noise noise;
  channel.draw(random, {sent.size(), &sent}, noise);
  return noise;
}

bool same_noise(const Noise& a, const Noise& b) {
  return a.frames == b.frames && std::ranges::equal(a.errors.symbols(), b.errors.symbols()) &&
         std::ranges::equal(a.errors.starts(), b.errors.starts());
}

/// By frame, the mean of a bounded measure of how well its LLRs agree with what was sent.
std::vector<double> llr_agreement(const Channel& channel, const Words& sent, std::uint64_t seed) {
  const std::size_t bits = sent[0].num_bits();
  std::vector<Llr> llrs(sent.size() * bits);
  Random random(seed);
  channel.draw_llrs(random, sent, llrs);
  std::vector<double> means(sent.size());
  for (std::size_t i = 0; i < llrs.size(); ++i) {
    const double sign = sent[i / bits].bits(i % bits, 1) != 0 ? -1 : 1;
    means[i / bits] += std::tanh(sign * llrs[i].value / 8) / static_cast<double>(bits);
  }
  return means;
}

/// By more than six standard errors, which chance hardly ever gives.
bool means_differ(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    sum += a[i] - b[i];
    squares += (a[i] - b[i]) * (a[i] - b[i]);
  }
  return std::abs(sum) > 6 * std::sqrt(squares) + 1e-6;
}

}  // namespace

std::vector<std::string> find_contract_faults(const Channel& channel, FrameShape shape) {
  const std::size_t count = std::clamp<std::size_t>((1U << 22) / shape.bits(), 1, 1 << 16);
  const Words zeros(count, shape.n, shape.symbol_bits);
  Random random(2);
  const Words others = random_words(random, count, shape.n, shape.symbol_bits, shape.alphabet);

  const Noise noise = noise_on(channel, others);
  if (!same_noise(noise, noise_on(channel, others))) {
    return {"the same random stream gives other noise"};
  }
  const ChannelInfo& info = channel.info();
  if (info.symmetric && !same_noise(noise, noise_on(channel, zeros))) {
    return {"it claims symmetric, but the noise depends on what is sent"};
  }
  if (info.symmetric && info.gives_llrs &&
      means_differ(llr_agreement(channel, zeros, 3), llr_agreement(channel, others, 4))) {
    return {"it claims symmetric, but its LLRs favour some words"};
  }
  return {};
}

}  // namespace fecsim
