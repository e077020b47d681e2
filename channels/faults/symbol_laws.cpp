#include "fecsim/channels/faults/symbol_laws.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/support/binomials.hpp"

namespace fecsim {
namespace {

constexpr double max_law_steps = 2e7;

/// Chances by the number of wrong symbols so far, and by whether the symbol at hand is one of them.
using Prefixes = std::vector<std::array<double, 2>>;

void add_scaled(Prefixes& sum, const Prefixes& more, double factor) {
  for (std::size_t weight = 0; weight < sum.size(); ++weight) {
    for (const int is_wrong : {0, 1}) sum[weight][is_wrong] += factor * more[weight][is_wrong];
  }
}

void start_symbol(Prefixes& prefixes) {
  for (auto& chances : prefixes) chances = {chances[0] + chances[1], 0};
}

/// What follows from `before` once the bits from `first` to `end` get a uniform non-zero error.
Prefixes pass_faulty_device(Prefixes before, std::uint32_t first, std::uint32_t end,
                            unsigned symbol_bits) {
  Prefixes erred(before.size());  // with an error in this device; `before` keeps those without
  for (std::uint32_t bit = first; bit < end;) {
    const unsigned count = std::min(symbol_bits - bit % symbol_bits, end - bit);
    const double spared = std::ldexp(1, -static_cast<int>(count));
    for (std::size_t weight = erred.size(); weight-- > 0;) {
      const double newly_wrong = weight > 0 ? before[weight - 1][0] + erred[weight - 1][0] : 0;
      erred[weight] = {spared * erred[weight][0],
                       erred[weight][1] + (1 - spared) * (before[weight][1] + newly_wrong)};
      before[weight] = {spared * before[weight][0], spared * before[weight][1]};
    }
    bit += count;
    if (bit % symbol_bits != 0) continue;
    start_symbol(before);
    start_symbol(erred);
  }
  Prefixes after(erred.size());
  add_scaled(after, erred, 1 / (1 - std::ldexp(1, -static_cast<int>(end - first))));
  return after;
}

/// By the number of shared places, the chance that `drawn` of n places meet `fixed` given ones.
std::vector<double> overlap_chances(std::uint32_t n, std::uint32_t fixed, std::uint32_t drawn) {
  const std::uint32_t least = fixed + drawn > n ? fixed + drawn - n : 0;
  std::vector<double> chances(std::min(fixed, drawn) + 1);
  long double chance = std::exp(log_choose<long double>(fixed, least) +
                                log_choose<long double>(n - fixed, drawn - least) -
                                log_choose<long double>(n, drawn));
  for (std::uint32_t shared = least; shared < chances.size(); ++shared) {
    chances[shared] = static_cast<double>(chance);
    chance *= 1.0L * (fixed - shared) * (drawn - shared) / (shared + 1) /
              (1.0L * n + shared + 1 - fixed - drawn);
  }
  return chances;
}

std::vector<std::uint32_t> possible_weights(const WeightLaw& law) {
  std::vector<std::uint32_t> weights;
  for (std::uint32_t weight = 0; weight < law.chances.size(); ++weight) {
    if (law.chances[weight] > 0) weights.push_back(weight);
  }
  return weights;
}

}  // namespace

// Device by device, each faulty with the chance that makes all sets of `faults` alike.
std::optional<WeightLaw> law_of_devices(const Devices& devices, std::uint32_t faults) {
  const FrameShape shape = devices.shape;
  if (devices.width == shape.symbol_bits)
    return UniformPatterns(shape, Hits::symbols, faults).weight_law(true);
  const std::uint32_t count = devices.count();
  const std::size_t weights = devices.most_symbols(faults) + 1;
  if ((1.0 * count + shape.n) * (faults + 1) * static_cast<double>(weights) > max_law_steps)
    return std::nullopt;
  std::vector<Prefixes> by_faults(faults + 1, Prefixes(weights));
  by_faults[0][0][0] = 1;
  for (std::uint32_t device = 0; device < count; ++device) {
    const std::uint32_t first = device * devices.width;
    const std::uint32_t end = first + devices.bits_of(device);
    for (std::uint32_t used = faults + 1; used-- > 0;) {
      const double faulty = std::min(1.0 * (faults - used) / (count - device), 1.0);
      if (used < faults) {
        add_scaled(by_faults[used + 1],
                   pass_faulty_device(by_faults[used], first, end, shape.symbol_bits), faulty);
      }
      for (auto& chances : by_faults[used])
        chances = {chances[0] * (1 - faulty), chances[1] * (1 - faulty)};
      if (end / shape.symbol_bits != first / shape.symbol_bits) start_symbol(by_faults[used]);
    }
  }
  WeightLaw law{.is_uniform = count == 1};
  for (const auto& chances : by_faults[faults]) law.chances.push_back(chances[0]);
  return law;
}

std::optional<WeightLaw> mix_laws(const WeightLaw& a, const WeightLaw& b, double p) {
  if (a.hits != b.hits) return std::nullopt;
  std::size_t listed = std::max(a.chances.size(), b.chances.size());
  for (const WeightLaw* law : {&a, &b}) {
    if (law->beyond > 0) listed = std::min(listed, law->chances.size());
  }
  WeightLaw mixed{a.hits, std::vector<double>(listed), p * a.beyond + (1 - p) * b.beyond,
                  a.is_uniform && b.is_uniform};
  for (const auto& [law, share] : {std::pair{&a, p}, {&b, 1 - p}}) {
    for (std::size_t weight = 0; weight < law->chances.size(); ++weight)
      (weight < listed ? mixed.chances[weight] : mixed.beyond) += share * law->chances[weight];
  }
  return mixed;
}

// The uniform part falls on any places alike, and in a shared one it cancels the other part's value
// with one of its 2^m - 1 own.
std::optional<WeightLaw> add_laws(const WeightLaw& a, const WeightLaw& b, FrameShape shape) {
  if (a.hits != Hits::symbols || b.hits != Hits::symbols || a.beyond > 0 || b.beyond > 0 ||
      !(a.is_uniform || b.is_uniform))
    return std::nullopt;
  const std::vector<std::uint32_t> in_a = possible_weights(a);
  const std::vector<std::uint32_t> in_b = possible_weights(b);
  const bool is_binary = shape.symbol_bits == 1;
  const auto most_shared = static_cast<std::uint32_t>(std::min(a.chances.size(), b.chances.size()));
  const double steps_per_pair = 50 + most_shared * (is_binary ? 1 : most_shared / 8.0);
  if (static_cast<double>(in_a.size() * in_b.size() + most_shared) * steps_per_pair > max_law_steps)
    return std::nullopt;
  std::vector<std::vector<double>> cancelled(is_binary ? 0 : most_shared);  // by shared places
  for (std::uint32_t shared = 0; shared < cancelled.size(); ++shared)
    cancelled[shared] = binomial_chances(shared, 1.0 / ((1U << shape.symbol_bits) - 1));

  WeightLaw sum{.is_uniform = a.is_uniform && b.is_uniform};
  sum.chances.resize(std::min<std::size_t>(a.chances.size() + b.chances.size() - 1, shape.n + 1));
  for (const std::uint32_t first : in_a) {
    for (const std::uint32_t second : in_b) {
      const std::vector<double> overlaps = overlap_chances(shape.n, first, second);
      for (std::uint32_t shared = 0; shared < overlaps.size(); ++shared) {
        const double chance = a.chances[first] * b.chances[second] * overlaps[shared];
        if (chance == 0) continue;
        const std::uint32_t touched = first + second - shared;
        if (is_binary) sum.chances[touched - shared] += chance;
        for (std::size_t gone = 0; !is_binary && gone < cancelled[shared].size(); ++gone)
          sum.chances[touched - gone] += chance * cancelled[shared][gone];
      }
    }
  }
  return sum;
}

}  // namespace fecsim
