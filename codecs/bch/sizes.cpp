#include "fecsim/codecs/bch/sizes.hpp"

namespace fecsim {

std::vector<BchSize> bch_sizes(const BchRoots& roots) {
  const std::uint32_t period = roots.period();
  std::vector<bool> is_root(roots.order);
  std::vector<BchSize> sizes;
  std::uint32_t checks = 0;
  for (std::uint32_t run = 0; (run | 1) + 1 < period;) {
    for (const std::uint32_t end = (run | 1) + 1; run < end; ++run) {
      if (is_root[roots.exponent(run)]) continue;
      for (const std::uint32_t root :
           conjugates(roots.exponent(run), roots.order, roots.characteristic)) {
        is_root[root] = true;
        ++checks;
      }
    }
    while (run + 1 < period && is_root[roots.exponent(run)]) ++run;
    sizes.push_back({run / 2, checks, run});
  }
  return sizes;
}

Polynomial bch_generator(const Field& field, std::uint32_t t, const BchRoots& roots) {
  std::vector<std::uint32_t> exponents(2 * std::size_t{t});
  for (std::uint32_t j = 0; j < exponents.size(); ++j) exponents[j] = roots.exponent(j);
  return minimal_polynomial(field, exponents);
}

}  // namespace fecsim
