#include "fecsim/core/methods/silent_failures.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/core/noise/weight_tails.hpp"

namespace fecsim {

double random_silent_share(const CodeInfo& code) {
  const double q = code.symbol_values();
  double log_words = -std::log(q) * (code.n - code.k);
  double share = std::exp(log_words);
  for (std::uint32_t i = 0; i < code.corrects; ++i)
    share += std::exp(log_words += std::log((q - 1) * (code.n - i) / (i + 1)));
  return std::min(share, 1.0);
}

std::uint32_t last_weight_that_matters(const WeightLaw& law, const CodeInfo& code) {
  const double threshold = 1e-20 * chance_above(law, code.distance - 1);
  auto weight = static_cast<std::uint32_t>(law.chances.size() - 1);
  while (weight > code.distance && law.chances[weight] < threshold) --weight;
  return weight;
}

bool can_find_silent_shares(const CodeInfo& code, std::uint32_t max_weight) {
  constexpr double max_sphere_terms = 3e8;
  const std::uint32_t t = code.corrects;
  return max_weight <= max_theory_weight &&
         (max_weight + t) * std::pow(t, code.symbol_bits == 1 ? 2 : 3) / 2 <= max_sphere_terms;
}

bool leaves_silent_rate_to_theory(const CodeInfo& code, const WeightLaw& law) {
  return code.bounded_distance && code.codeword_independent &&
         code.distance == code.n - code.k + 1 && law.hits == Hits::symbols && law.is_uniform &&
         can_find_silent_shares(code, last_weight_that_matters(law, code));
}

}  // namespace fecsim
