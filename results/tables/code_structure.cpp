#include "fecsim/results/tables/code_structure.hpp"

#include <algorithm>

#include "fecsim/codecs/bounded/coset_table.hpp"
#include "fecsim/codecs/linear/distance_bounds.hpp"
#include "fecsim/core/words/encoding.hpp"

namespace fecsim {
namespace {

constexpr double slow_leaders_cost = 0x1p27;
constexpr double max_leaders_cost = 0x1p32;

double leaders_cost(const CodeInfo& code) {
  return cost_of_counting_leaders(code.n, code.k, code.symbol_values());
}

// In any other code of half rate, a quarter or more of all pairs of words are not orthogonal.
bool is_self_dual(const Codec& codec, const Field& field) {
  constexpr int pairs = 192;
  const CodeInfo& code = codec.info();
  if (code.n != 2 * code.k) return false;
  Random random(1);
  for (int pair = 0; pair < pairs; ++pair) {
    const Words words = codewords_of(codec, random_messages(random, 2, code));
    Element product = 0;
    for (std::uint32_t i = 0; i < code.n; ++i)
      product = field.add(product, field.multiply(words[0][i], words[1][i]));
    if (product != 0) return false;
  }
  return true;
}

void add_coset_leaders(Row& row, const Codec& codec, const FieldPointer& field) {
  const std::optional<StandardForm> form = leaders_cost(codec.info()) <= max_leaders_cost
                                               ? standard_form_of(codec, field)
                                               : std::nullopt;
  if (!form) return;
  LongNumbers counts;
  for (const std::uint64_t count : count_coset_leaders(*form))
    counts.push_back(std::to_string(count));
  row.insert(row.end(),
             {count_cell("covering_radius", counts.size() - 1), {"coset_leaders", counts}});
}

}  // namespace

bool has_slow_leaders(const CodeInfo& code) {
  return leaders_cost(code) > slow_leaders_cost && leaders_cost(code) <= max_leaders_cost;
}

Row code_structure(const Codec& codec, std::optional<std::uint32_t> exact_distance,
                   bool with_leaders) {
  const FieldPointer field = find_linear_field(codec);
  if (!field) return {};
  const CodeInfo& code = codec.info();
  const CodeSize size{code.n, code.k, field->size()};
  NamedCounts bounds;
  std::uint32_t most = code.n;
  for (const Bound bound : all_bounds) {
    const std::uint32_t distance = largest_distance(bound, size);
    bounds.emplace_back(to_string(bound), distance);
    if (bound != Bound::gilbert_varshamov) most = std::min(most, distance);
  }
  Row row{{"bounds", bounds}};
  const auto add_if_known = [&](const char* name, std::optional<std::uint32_t> needed) {
    const bool holds = needed && exact_distance.value_or(code.distance) >= *needed;
    if (holds || !needed || exact_distance.value_or(most) < *needed) row.push_back({name, holds});
  };
  const std::optional<std::uint32_t> radius = radius_of_perfect_code(size);
  add_if_known("perfect", radius ? std::optional(2 * *radius + 1) : std::nullopt);
  add_if_known("mds", code.n - code.k + 1);
  row.push_back({"self_dual", is_self_dual(codec, *field)});
  if (with_leaders) add_coset_leaders(row, codec, field);
  return row;
}

}  // namespace fecsim
