#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace fecsim {

enum class Termination : std::uint8_t {
  zero,         // a tail empties the register
  tail_biting,  // it starts as it ends
  none,
};

/// A punctured code of rate 1 / outputs. Its register has the newest input in the top one of
/// memory + 1 bits, and the state in the others. Shifting it right gives the next state.
///
/// In a recursive code, what enters the register is the message bit plus the feedback taps. So the
/// feedback, as generator 0, gives the message back, and the codewords are a feed-forward code's.
struct Trellis {
  unsigned memory = 0;
  std::vector<std::uint32_t> generators{};
  /// For each step of the period, the outputs that are sent; output j is bit j.
  std::vector<std::uint32_t> sent{};
  bool is_recursive = false;
  Termination termination = Termination::zero;

  std::uint32_t num_states() const { return 1U << memory; }
  std::uint32_t sent_at(std::size_t step) const { return sent[step % sent.size()]; }
  /// The taps of the register whose sum is the message bit.
  std::uint32_t input_taps() const { return is_recursive ? generators[0] : num_states(); }
  std::uint64_t num_steps(std::uint64_t k) const {
    return k + (termination == Termination::zero ? memory : 0);
  }
  /// How far a Siso goes on round each end of a tail-biting frame; otherwise zero.
  std::size_t wrapped_steps() const;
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
  /// The least weight of the first steps of a path that leaves state zero, up to the free distance.
  std::uint32_t column_distance(std::uint64_t steps) const;
  /// The least weight of a word of k steps without a tail.
  std::uint32_t open_distance(std::uint32_t k) const;
};

}  // namespace fecsim
