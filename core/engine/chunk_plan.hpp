#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/engine/point.hpp"

namespace fecsim {

/// The most frames that one point simulates.
inline constexpr std::uint64_t frame_limit = 1'000'000'000'000'000'000;

/// Cuts a point's frames into numbered chunks, each with a random stream of its own. The cut
/// depends on the point alone. Chunks start small, so that an easy point ends soon, and grow to
/// some milliseconds of work.
class ChunkPlan {
 public:
  explicit ChunkPlan(const Point& point);

  std::uint64_t first_frame(std::uint64_t chunk) const;
  std::uint64_t chunk_of(std::uint64_t frame) const;
  bool starts_chunk(std::uint64_t frame) const { return first_frame(chunk_of(frame)) == frame; }
  /// A chunk is drawn and decoded in batches of this many frames, sized to stay in the cache.
  std::uint64_t frames_per_batch() const { return frames_per_batch_; }

 private:
  std::uint64_t frames_per_batch_;
  std::uint64_t frames_per_grown_chunk_;
  std::vector<std::uint64_t> growing_starts_;  // up to and including the first grown chunk
};

}  // namespace fecsim
