#include "fecsim/codecs/trellis/trellis.hpp"

#include <algorithm>
#include <bit>
#include <queue>

namespace fecsim {
namespace {

/// Nodes are the states at each step of the period.
struct Branch {
  std::size_t to;
  std::uint32_t weight;
};

Branch follow(const Trellis& trellis, std::size_t node, std::uint32_t input) {
  const std::size_t step = node >> trellis.memory;
  const std::uint32_t bits = input << trellis.memory | node % trellis.num_states();
  return {(step + 1) % trellis.sent.size() << trellis.memory | bits >> 1,
          static_cast<std::uint32_t>(std::popcount(trellis.label(bits) & trellis.sent[step]))};
}

}  // namespace

std::uint32_t Trellis::label(std::uint32_t bits) const {
  std::uint32_t outputs = 0;
  for (std::size_t j = 0; j < generators.size(); ++j)
    outputs |= __builtin_parity(bits & generators[j]) << j;
  return outputs;
}

std::uint64_t Trellis::length(std::uint64_t k) const {
  std::uint64_t bits = 0;
  for (std::size_t step = 0; step < sent.size(); ++step) {
    bits += (num_steps(k) + sent.size() - 1 - step) / sent.size() * std::popcount(sent[step]);
  }
  return bits;
}

// Paths take longer to merge the less redundancy there is.
std::size_t Trellis::wrapped_steps() const {
  if (termination != Termination::tail_biting) return 0;
  const std::size_t bits = length(sent.size());
  return 4 * (memory + 1) *
         std::max<std::size_t>(bits / std::max<std::size_t>(bits - sent.size(), 1), 2);
}

std::optional<unsigned> Trellis::tie_breaker(std::size_t step) const {
  const std::uint32_t differing = label(1) & sent_at(step);
  return differing != 0 ? std::optional<unsigned>(std::countr_zero(differing)) : std::nullopt;
}

// It is so if branches of weight zero, other than the one that stays at zero, form a cycle. Nodes
// that no such branch enters are taken away until none is left, or only cycles and what follows
// them.
bool Trellis::is_catastrophic() const {
  std::vector<unsigned> entering(sent.size() << memory);
  const auto for_each_silent_branch = [this](std::size_t node, const auto& visit) {
    for (std::uint32_t input = node % num_states() == 0 ? 1 : 0; input < 2; ++input) {
      if (const Branch branch = follow(*this, node, input); branch.weight == 0) visit(branch.to);
    }
  };
  for (std::size_t node = 0; node < entering.size(); ++node) {
    for_each_silent_branch(node, [&](std::size_t to) { ++entering[to]; });
  }
  std::vector<std::size_t> removed;
  for (std::size_t node = 0; node < entering.size(); ++node) {
    if (entering[node] == 0) removed.push_back(node);
  }
  for (std::size_t next = 0; next < removed.size(); ++next) {
    for_each_silent_branch(removed[next], [&](std::size_t to) {
      if (--entering[to] == 0) removed.push_back(to);
    });
  }
  return removed.size() < entering.size();
}

// Dijkstra's search for the lightest path that leaves state zero and comes back.
std::uint32_t Trellis::free_distance() const {
  using Path = std::pair<std::uint32_t, std::size_t>;  // its weight and its end
  std::priority_queue<Path, std::vector<Path>, std::greater<>> paths;
  for (std::size_t step = 0; step < sent.size(); ++step) {
    const Branch first = follow(*this, step << memory, 1);
    paths.emplace(first.weight, first.to);
  }
  std::vector<bool> is_seen(sent.size() << memory);
  while (paths.top().second % num_states() != 0) {
    const auto [weight, node] = paths.top();
    paths.pop();
    for (std::uint32_t input = 0; input < 2 && !is_seen[node]; ++input) {
      const Branch branch = follow(*this, node, input);
      paths.emplace(weight + branch.weight, branch.to);
    }
    is_seen[node] = true;
  }
  return paths.top().first;
}

std::uint32_t Trellis::column_distance(std::uint64_t steps) const {
  const std::uint32_t most = free_distance();
  std::vector<std::uint32_t> weights(sent.size() << memory, most);
  for (std::size_t step = 0; step < sent.size(); ++step) {
    const Branch first = follow(*this, step << memory, 1);
    weights[first.to] = std::min(first.weight, most);
  }
  for (; steps > 1 && std::ranges::min(weights) < most; --steps) {
    std::vector<std::uint32_t> next(weights.size(), most);
    for (std::size_t node = 0; node < weights.size(); ++node) {
      for (std::uint32_t input = 0; input < 2 && weights[node] < most; ++input) {
        const Branch branch = follow(*this, node, input);
        next[branch.to] = std::min(next[branch.to], weights[node] + branch.weight);
      }
    }
    weights = std::move(next);
  }
  return std::ranges::min(weights);
}

std::uint32_t Trellis::open_distance(std::uint32_t k) const {
  constexpr std::uint32_t unreached = 1 << 30;
  std::vector<std::uint32_t> labels;
  for (std::uint32_t bits = 0; bits < 2 * num_states(); ++bits) labels.push_back(label(bits));
  std::vector<std::uint32_t> weights(num_states(), unreached), next = weights;  // of nonzero paths
  for (std::uint32_t step = 0; step < k; ++step, std::swap(weights, next)) {
    const auto weight_of = [&, kept = sent_at(step)](std::uint32_t bits) {
      return (bits == num_states() ? 0 : weights[bits % num_states()]) +
             std::popcount(labels[bits] & kept);
    };
    for (std::uint32_t state = 0; state < num_states(); ++state)
      next[state] = std::min(weight_of(2 * state), weight_of(2 * state + 1));
  }
  return std::ranges::min(weights);
}

}  // namespace fecsim
