#include "fecsim/results/tables/code_facts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/tables/code_structure.hpp"

namespace fecsim {
namespace {

// Past this many bits, the counts have more digits than common JSON readers accept.
constexpr std::uint32_t max_bits_listed_whole = 8192;
constexpr std::uint32_t weights_past_distance = 64;

std::string first_terms(const WeightDistribution& distribution, std::uint32_t n) {
  constexpr std::size_t most_terms = 24;
  constexpr std::size_t most_letters = 160;
  std::vector<std::string> terms;
  std::size_t weight = 0;
  for (std::size_t letters = 0; weight < distribution.counts.size(); ++weight) {
    const std::string& count = distribution.counts[weight];
    if (count == "0") continue;
    if (terms.size() == most_terms || letters > most_letters) break;
    letters += terms.emplace_back(fmt::format("A{}={}", weight, count)).size();
  }
  return join(terms, " ") + (weight <= n ? " ..." : "");
}

void add_densities(Row& row, const Codec& codec, bool goes_through_g) {
  if (const auto checks = goes_through_g ? check_matrix(codec) : codec.check_matrix())
    row.push_back(count_cell("ones_in_h", checks->symbols().size()));
  if (const auto ones = goes_through_g ? count_generator_ones(codec) : std::nullopt)
    row.push_back(count_cell("ones_in_g", *ones));
}

void add_weights(Row& row, const Codec& codec, Detail detail) {
  const CodeInfo& code = codec.info();
  const bool is_short = code.frame_bits() <= max_bits_listed_whole;
  if (!is_short && code.distance > max_bits_listed_whole) return;
  const auto distribution = weight_distribution(codec, is_short && detail != Detail::numbers
                                                           ? code.n
                                                           : code.distance + weights_past_distance);
  if (!distribution) return;
  if (const auto distance = distribution->minimum_distance()) {
    row.push_back(count_cell("minimum_distance", *distance));
  }
  if (detail == Detail::readable) {
    row.push_back({"weight_distribution", first_terms(*distribution, code.n)});
  }
  if (detail == Detail::whole) row.push_back({"weight_distribution", distribution->counts});
}

std::optional<std::uint32_t> listed_distance(const Row& row) {
  const auto cell = std::ranges::find(row, "minimum_distance", &Cell::name);
  const auto* distance = cell != row.end() ? std::get_if<std::int64_t>(&cell->value) : nullptr;
  return distance != nullptr ? std::optional<std::uint32_t>(*distance) : std::nullopt;
}

}  // namespace

Cell check_bits_cell(const CodeInfo& code) {
  if (code.alphabet.is_bits())
    return count_cell("check_bits", code.frame_bits() - code.message_bits());
  return {"check_bits", (code.n - code.k) * std::log2(code.symbol_values())};
}

// The rule goes by sizes and not by the clock, so that a script meets the same fields everywhere.
bool has_slow_facts(const Codec& codec) {
  const CodeInfo& code = codec.info();
  if (!has_generator(code)) return false;
  const double bits_of_g = 1.0 * code.message_bits() * code.frame_bits();
  if (code.parts != 0) return bits_of_g > 2e8;
  if (const auto checks =
          code.is_iterative || code.takes_llrs ? codec.check_matrix() : std::nullopt)
    return bits_of_g > 2e8 || 1.0 * code.k * static_cast<double>(checks->symbols().size()) > 1e10;
  const double check_limbs =
      code.systematic ? static_cast<double>(limbs_for(code.frame_bits() - code.message_bits())) : 1;
  return bits_of_g * check_limbs > 0x1p32;
}

Row code_facts(const NamedCodec& named, Detail detail, bool with_slow_facts) {
  const CodeInfo& code = named.codec->info();
  Row row{{"codec", named.spec},
          count_cell("n", code.n),
          count_cell("k", code.k),
          count_cell("symbol_bits", code.symbol_bits),
          {"rate", code.rate()},
          check_bits_cell(code),
          count_cell("t", code.corrects),
          count_cell("detects", code.detects),
          count_cell("designed_distance", code.distance)};
  if (detail != Detail::declared) {
    Row distance;  // which has its place among the weights, whoever knows it
    for (const Fact& fact : named.codec->facts()) {
      if (detail == Detail::numbers && std::holds_alternative<std::string>(fact.value)) continue;
      Row& cells = fact.name == "minimum_distance" ? distance : row;
      std::visit([&](const auto& value) { cells.push_back({fact.name, value}); }, fact.value);
    }
    add_densities(row, *named.codec, with_slow_facts || !has_slow_facts(*named.codec));
    add_weights(row, *named.codec, detail);
    if (std::ranges::count(row, "minimum_distance", &Cell::name) == 0)
      row.insert(row.end(), distance.begin(), distance.end());
  }
  row.push_back(count_cell("fills", code.survives_erasures()));
  if (!code.alphabet.is_bits()) row.push_back(count_cell("alphabet", code.symbol_values()));
  if (detail == Detail::declared) return row;
  const bool with_leaders = with_slow_facts || !has_slow_leaders(code);
  for (Cell& cell : code_structure(*named.codec, listed_distance(row), with_leaders)) {
    if (detail != Detail::numbers || (cell.name != "bounds" && cell.name != "coset_leaders"))
      row.push_back(std::move(cell));
  }
  return row;
}

}  // namespace fecsim
