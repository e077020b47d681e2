#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <span>

#include "fecsim/codecs/trellis/trellis.hpp"

namespace fecsim {

/// How the paths of a trellis make the LLR of an input bit.
enum class SisoRule : std::uint8_t {
  max_log_map,  // BCJR with the best path for each value
  log_map,      // BCJR with all paths: max(a, b) + ln(1 + exp(-|a - b|))
  sova,         // the least gap to a path that merges with the winner and differs there
};

/// In int16, an LLR counts in eighths. Within these limits no metric overflows.
struct SisoInt16 {
  static constexpr float steps = 8;
  static constexpr int channel_limit = 255;
  static constexpr int extrinsic_limit = 511;
  static constexpr unsigned max_memory = 4;
  static constexpr std::size_t max_outputs = 4;
};
/// In floats, larger LLRs would round the small ones away.
inline constexpr float siso_float_limit = 1000;

/// A soft-in, soft-out decoder for one frame in each SIMD lane. An array holds a whole vector at
/// each index. Adding a codeword to the input changes only the signs of the output, to the last
/// bit, and every target gives the same.
template <typename Value>
class Siso {
 public:
  /// Gets the posteriors of `count` steps from `first` on, and may change the LLRs of those steps.
  using Take = std::function<void(std::size_t first, std::size_t count, const Value* posteriors)>;

  virtual ~Siso() = default;

  virtual std::size_t lanes() const = 0;
  /// Output j of step t has the LLR at index places[t * outputs + j]. The posteriors of the steps'
  /// inputs come a few at a time, the last first. Termination::zero starts and ends in state 0,
  /// none only starts there, and tail-biting does neither.
  /// `wanted` has an index for each step, at which `take` reads; it is fetched ahead.
  virtual void run(const Value* llrs, std::span<const std::uint32_t> places,
                   std::span<const std::uint32_t> wanted, const Take& take) = 0;

  void run(const Value* llrs, std::span<const std::uint32_t> places, Value* posteriors) {
    run(llrs, places, places, [&](std::size_t first, std::size_t count, const Value* some) {
      std::copy_n(some, count * lanes(), posteriors + first * lanes());
    });
  }
};

std::unique_ptr<Siso<float>> make_siso(const Trellis& trellis, SisoRule rule, float);
std::unique_ptr<Siso<std::int16_t>> make_siso(const Trellis& trellis, SisoRule rule, std::int16_t);

}  // namespace fecsim
