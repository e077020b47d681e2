#include "fecsim/channels/faults/case_laws.hpp"

#include <algorithm>
#include <map>

#include "fecsim/channels/faults/pattern_sums.hpp"
#include "fecsim/core/methods/exhaustive.hpp"

namespace fecsim {
namespace {

/// Gives the chance of those that it drops.
template <typename Item>
double keep_likeliest(std::vector<Item>& items) {
  std::erase_if(items, [](const Item& item) { return !(item.chance > 0); });
  if (items.size() <= max_cases) return 0;
  put_likeliest_first(items);
  double dropped = 0;
  for (; items.size() > max_cases; items.pop_back()) dropped += items.back().chance;
  return dropped;
}

/// Joins the cases that have one list, so that it is decoded once.
CaseLaw tidy_cases(const std::vector<Case>& cases, double unlisted) {
  CaseLaw law{{}, unlisted};
  std::map<std::string, std::size_t> places;
  for (const Case& each : cases) {
    const auto [place, is_new] = places.try_emplace(each.patterns->list_name, law.cases.size());
    if (is_new || !each.patterns->size) {
      law.cases.push_back(each);
    } else {
      law.cases[place->second].chance += each.chance;
    }
  }
  law.unlisted += keep_likeliest(law.cases);
  return law;
}

Case sampled_case(double chance, std::uint32_t weight, Hits hits,
                  std::function<std::shared_ptr<const Channel>()> sample) {
  return {chance,
          std::make_shared<Patterns>(Patterns{weight, hits != Hits::erasures,
                                              hits == Hits::erasures, false, std::move(sample)})};
}

CaseLaw cases_by_weight(const std::shared_ptr<const WeightLaw>& law, FrameShape shape) {
  struct Weight {
    double chance;
    std::uint32_t hits;
  };
  std::vector<Weight> weights;
  for (std::uint32_t hits = 0; hits < law->chances.size(); ++hits) {
    if (law->chances[hits] > 0) weights.push_back({law->chances[hits], hits});
  }
  CaseLaw result{{}, keep_likeliest(weights)};
  for (const Weight weight : weights) {
    if (weight.hits == 0 || (law->is_uniform && !law->given_weight)) {
      result.cases.push_back(
          {weight.chance, std::make_shared<Patterns>(uniform_case(shape, law->hits, weight.hits))});
    } else if (law->given_weight) {
      result.cases.push_back(sampled_case(weight.chance, std::min(weight.hits, shape.n), law->hits,
                                          [=] { return law->given_weight(weight.hits); }));
    } else {
      result.unlisted += weight.chance;
    }
  }
  if (law->beyond > 0 && law->given_beyond) {
    result.cases.push_back(sampled_case(law->beyond, shape.n, law->hits, law->given_beyond));
  } else {
    result.unlisted += law->beyond;
  }
  return result;
}

}  // namespace

CaseLaw cases_of(const std::shared_ptr<const Channel>& channel, FrameShape shape) {
  if (const DivisibleChannel* divisible = as_divisible(*channel)) return divisible->case_law();
  if (auto law = channel->info().has_weight_law ? channel->weight_law(false) : std::nullopt)
    return cases_by_weight(std::make_shared<const WeightLaw>(std::move(*law)), shape);
  return {{{1, std::make_shared<Patterns>(
                   Patterns{shape.n, true, true, false, [channel] { return channel; }})}}};
}

CaseLaw mix_cases(const CaseLaw& a, const CaseLaw& b, double p) {
  std::vector<Case> cases;
  cases.reserve(a.cases.size() + b.cases.size());
  for (const Case& each : a.cases) cases.push_back({p * each.chance, each.patterns});
  for (const Case& each : b.cases) cases.push_back({(1 - p) * each.chance, each.patterns});
  return tidy_cases(cases, p * a.unlisted + (1 - p) * b.unlisted);
}

CaseLaw add_cases(CaseLaw a, CaseLaw b, FrameShape shape) {
  put_likeliest_first(a.cases);
  put_likeliest_first(b.cases);
  std::vector<double> chance_from(b.cases.size() + 1, b.unlisted);
  for (std::size_t j = b.cases.size(); j-- > 0;)
    chance_from[j] = chance_from[j + 1] + b.cases[j].chance;

  // Pair (i, j) is no likelier than (i + 1)(j + 1) - 1 others, so few pairs need a look.
  struct Pair {
    double chance;
    std::size_t in_a;
    std::size_t in_b;
  };
  std::vector<Pair> pairs;
  double unlisted = a.unlisted;
  for (std::size_t i = 0; i < a.cases.size(); ++i) {
    const std::size_t end = std::min(b.cases.size(), max_cases / (i + 1));
    for (std::size_t j = 0; j < end; ++j)
      pairs.push_back({a.cases[i].chance * b.cases[j].chance, i, j});
    unlisted += a.cases[i].chance * chance_from[end];
  }
  unlisted += keep_likeliest(pairs);
  std::vector<Case> cases;
  cases.reserve(pairs.size());
  for (const Pair& pair : pairs) {
    cases.push_back(
        {pair.chance, sum_of(a.cases[pair.in_a].patterns, b.cases[pair.in_b].patterns, shape)});
  }
  return tidy_cases(cases, unlisted);
}

}  // namespace fecsim
