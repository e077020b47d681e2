#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace fecsim {

/// A punctured feed-forward code of rate 1 / outputs. Its register has the newest input in the top
/// one of memory + 1 bits, and the state in the others. Shifting it right gives the next state.
struct Trellis {
  unsigned memory = 0;
  std::vector<std::uint32_t> generators{};
  /// For each step of the period, the outputs that are sent; output j is bit j.
  std::vector<std::uint32_t> sent{};

  std::uint32_t num_states() const { return 1U << memory; }
  std::uint32_t sent_at(std::size_t step) const { return sent[step % sent.size()]; }
  /// All outputs of a register; output j is bit j.
  std::uint32_t label(std::uint32_t bits) const;
  /// The sent bits of a message and its tail.
  std::uint64_t length(std::uint64_t k) const;

  /// A sent output that differs between the two branches into a state, if there is one.
  std::optional<unsigned> tie_breaker(std::size_t step) const;
  /// Whether an input that never ends can give finitely many ones.
  bool is_catastrophic() const;
  /// The least over all steps of the period at which a path may start.
  std::uint32_t free_distance() const;
};

}  // namespace fecsim
