#include "fecsim/experiments/design/ladders.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/bch/sizes.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t most_rs_checks = 8192;
constexpr std::uint32_t longest_grs = 4096;
constexpr std::uint32_t most_goppa_errors = 64;
constexpr std::uint32_t most_repetitions = 257;

Ladder single_code(const std::string& name, std::uint32_t k, std::uint32_t checks) {
  return {name, {{checks, fmt::format("{}({},{})", name, k + checks, k)}}};
}

/// The least m with room for the message beside per_m * m + more check bits.
unsigned least_degree(std::uint32_t k, unsigned per_m, unsigned more) {
  unsigned m = 2;
  while (k + per_m * m + more >= 1U << m) ++m;
  return m;
}

/// For each t, the code in the smallest field that has room for it.
Ladder bch_ladder(std::uint32_t k, bool is_extended) {
  Ladder ladder{is_extended ? "extended bch" : "bch"};
  for (unsigned m = smallest_field_degree(k); m <= max_field_degree; ++m) {
    for (const BchSize size : bch_sizes(m)) {
      if (k + size.checks >= 1U << m) break;
      if (!ladder.rungs.empty() && size.t <= ladder.rungs.back().radius) continue;
      const std::uint32_t checks = size.checks + (is_extended ? 1 : 0);
      ladder.rungs.push_back(
          {checks, fmt::format("bch({},{}, m={}, extended={})", k + checks, k, m, is_extended),
           size.t});
    }
  }
  return ladder;
}

/// One more check alone corrects no more, so odd and even numbers of them have a ladder each.
Ladder rs_ladder(std::uint32_t message_bits, unsigned m, std::uint32_t fewest_checks) {
  const std::uint32_t k = (message_bits + m - 1) / m;
  Ladder ladder{fmt::format("rs {}", m)};
  for (std::uint32_t checks = fewest_checks; checks <= most_rs_checks && k + checks <= 1U << m;
       checks += 2) {
    const std::uint32_t n = k + checks;
    if (n == 1U << m && n > longest_grs) break;
    ladder.rungs.push_back(
        {checks * m,
         n < 1U << m ? fmt::format("rs({},{}, m={})", n, k, m) : fmt::format("grs({},{})", n, k),
         checks / 2});
  }
  return ladder;
}

/// It serves where Reed-Solomon codes over the same field are too short.
Ladder symbol_hamming_ladder(std::uint32_t message_bits, unsigned m) {
  const std::uint32_t k = (message_bits + m - 1) / m;
  std::uint32_t checks = 2;
  for (std::uint64_t longest = (1U << m) + 1; longest < k + checks; ++checks)
    longest = (longest << m) + 1;
  Ladder ladder{fmt::format("hamming {}", m)};
  if (k + checks < max_alphabet_size)
    ladder.rungs.push_back(
        {checks * m, fmt::format("hamming({},{}, q={})", k + checks, k, 1U << m)});
  return ladder;
}

/// Those of the full length 2^m, which BCH codes miss by one.
Ladder goppa_ladder(std::uint32_t k) {
  Ladder ladder{"goppa"};
  for (unsigned m = 3; m <= max_field_degree; ++m) {
    const std::uint32_t t = 1U << m > k ? ((1U << m) - k) / m : 0;
    if (t >= 2 && t <= most_goppa_errors && k + m * t == 1U << m)
      ladder.rungs.push_back({m * t, fmt::format("goppa({},{})", m, t), t});
  }
  return ladder;
}

Ladder repetition_ladder(std::uint32_t shortest) {
  Ladder ladder{"repetition"};
  for (std::uint32_t n = shortest; n <= most_repetitions; n += 2)
    ladder.rungs.push_back({n - 1, fmt::format("repetition({})", n)});
  return ladder;
}

Ladder golay_ladder(std::uint32_t k, std::uint32_t n) {
  const std::string whole = fmt::format("golay({},12)", n);
  return {whole,
          {{n - 12, k == 12 ? whole : fmt::format("shorten({}, \"0-{}\")", whole, 11 - k), 3}}};
}

}  // namespace

std::string Rung::with_radius(std::uint32_t lower) const {
  return lower == radius ? spec
                         : fmt::format("{}, correct={})", spec.substr(0, spec.size() - 1), lower);
}

std::vector<Ladder> ladders_for(std::uint32_t message_bits) {
  const std::uint32_t k = message_bits;
  std::vector<Ladder> ladders{{"uncoded", {{0, fmt::format("uncoded({})", k)}}},
                              {"parity", {{1, fmt::format("parity({})", k + 1)}}}};
  if (k == 1) ladders.insert(ladders.end(), {repetition_ladder(3), repetition_ladder(4)});
  if (const unsigned m = least_degree(k, 1, 0); m <= max_field_degree)
    ladders.insert(ladders.end(), {single_code("hamming", k, m), single_code("secded", k, m + 1)});
  ladders.insert(ladders.end(), {bch_ladder(k, false), bch_ladder(k, true)});
  if (const unsigned m = std::max(least_degree(k, 2, 1), 4U); m <= max_field_degree)
    ladders.push_back(
        {"modified-bch", {{2 * m + 1, fmt::format("modified-bch(m={}, n={})", m, k + 2 * m + 1)}}});
  if (k <= 12) ladders.insert(ladders.end(), {golay_ladder(k, 23), golay_ladder(k, 24)});
  for (unsigned m = 2; m <= max_field_degree; ++m)
    ladders.insert(ladders.end(), {rs_ladder(k, m, 2), rs_ladder(k, m, 1)});
  for (unsigned m = 2; m <= 8; ++m) ladders.push_back(symbol_hamming_ladder(k, m));
  ladders.push_back(goppa_ladder(k));
  return ladders;
}

}  // namespace fecsim
