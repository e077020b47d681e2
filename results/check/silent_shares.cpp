#include "fecsim/results/check/silent_shares.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/core/support/binomials.hpp"

namespace fecsim {

// A pattern is miscorrected if it lies within t of a codeword of some weight w > 0: it zeroes some
// of that word's symbols, changes others, and adds some outside.
std::vector<SilentShares> silent_shares(const CodeInfo& code,
                                        const std::vector<double>& log_codewords,
                                        std::uint32_t max_weight) {
  const std::uint32_t t = code.corrects;
  const bool is_binary = code.symbol_bits == 1;
  const double log_others = std::log(code.symbol_values() - 1);
  const double log_changes = is_binary ? 0 : std::log(code.symbol_values() - 2);
  std::vector<SilentShares> shares(max_weight + 1);
  for (std::uint32_t w = 1; w < log_codewords.size(); ++w) {
    for (std::uint32_t zeroed = 0; zeroed <= std::min(t, w) && std::isfinite(log_codewords[w]);
         ++zeroed) {
      for (std::uint32_t added = 0;
           added <= std::min(t - zeroed, code.n - w) && w - zeroed + added <= max_weight; ++added) {
        const std::uint32_t weight = w - zeroed + added;
        const double log_share = log_codewords[w] + log_choose(w, zeroed) +
                                 log_choose(code.n - w, added) + added * log_others -
                                 log_choose(code.n, weight) - weight * log_others;
        for (std::uint32_t changed = 0;
             changed <= (is_binary ? 0 : std::min(t - zeroed - added, w - zeroed)); ++changed) {
          (zeroed + added + changed == 0 ? shares[weight].undetected
                                         : shares[weight].miscorrected) +=
              std::exp(log_share + log_choose(w - zeroed, changed) + changed * log_changes);
        }
      }
    }
  }
  return shares;
}

// Johnson's bound: two binary words of weight w share at most w - d / 2 ones. Over a larger
// alphabet, two words with one support differ among any w - d + 1 of its symbols.
std::vector<double> most_codewords(const CodeInfo& code, std::uint32_t max_weight) {
  std::vector<double> logs(std::min(max_weight, code.n) + 1, -HUGE_VAL);
  for (std::uint32_t w = code.distance; w < logs.size(); ++w) {
    const std::uint32_t telling = w - (code.distance + 1) / 2 + 1;
    logs[w] =
        code.symbol_bits == 1
            ? log_choose(code.n, telling) - log_choose(w, telling)
            : log_choose(code.n, w) + (w - code.distance + 1) * std::log(code.symbol_values() - 1);
  }
  return logs;
}

}  // namespace fecsim
