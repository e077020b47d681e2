#include "fecsim/core/chunk_plan.hpp"

#include <algorithm>
#include <bit>

namespace fecsim {
namespace {

constexpr double events_per_sparse_batch = 2048;
constexpr std::uint64_t bits_per_dense_batch = 1 << 18;
constexpr std::uint64_t max_frames_per_dense_batch = 512;
constexpr std::uint64_t most_lanes = 64;
constexpr std::uint64_t llr_bytes_per_batch = 5 << 19;
constexpr std::uint64_t max_llrs_per_batch = 1 << 23;
constexpr std::uint64_t batches_per_grown_chunk = 256;
constexpr std::uint64_t batches_per_soft_chunk = 16;
constexpr std::uint64_t first_chunks_per_batch = 128;
// A chunk adds an eighth to the frames before it, which bounds the overshoot of a stop rule.
constexpr std::uint64_t growth_divisor = 8;

std::uint64_t choose_frames_per_batch(const Point& point) {
  const std::uint64_t bits = point.code().frame_bits();
  if (point.is_soft()) {
    // Soft decoders work on a frame in each of up to 64 lanes, and refill lanes as frames end.
    const std::uint64_t least = std::clamp<std::uint64_t>(max_llrs_per_batch / bits, 1, most_lanes);
    const std::uint64_t bytes = bits * (point.is_rounded() ? 1 : sizeof(Llr));
    return std::bit_floor(std::clamp<std::uint64_t>(llr_bytes_per_batch / bytes, least, 2048));
  }
  if (!point.is_sparse()) {
    return std::bit_floor(
        std::clamp<std::uint64_t>(bits_per_dense_batch / bits, 1, max_frames_per_dense_batch));
  }
  const ChannelInfo& channel = point.channel.channel->info();
  const double events = std::max({channel.errors_per_frame, channel.events_per_frame, 1e-30});
  const std::uint64_t most = std::min(std::uint64_t{1} << 52, (std::uint64_t{1} << 61) / bits);
  // A power of two, so that the last digit of a library's erfc cannot move the cut.
  return std::bit_floor(static_cast<std::uint64_t>(
      std::clamp(events_per_sparse_batch / events, 1.0, static_cast<double>(most))));
}

}  // namespace

ChunkPlan::ChunkPlan(const Point& point)
    : frames_per_batch_(choose_frames_per_batch(point)),
      frames_per_grown_chunk_(frames_per_batch_ *
                              (point.is_soft() ? batches_per_soft_chunk : batches_per_grown_chunk)),
      growing_starts_{0} {
  const std::uint64_t smallest =
      point.is_soft() ? std::min(frames_per_batch_, most_lanes)
                      : std::max<std::uint64_t>(frames_per_batch_ / first_chunks_per_batch, 1);
  for (std::uint64_t size = smallest; size < frames_per_grown_chunk_;) {
    growing_starts_.push_back(growing_starts_.back() + size);
    size = std::max(smallest, growing_starts_.back() / growth_divisor);
    if (point.is_soft()) size = std::bit_floor(size);  // whole batches
  }
}

std::uint64_t ChunkPlan::first_frame(std::uint64_t chunk) const {
  if (chunk < growing_starts_.size()) return growing_starts_[chunk];
  return growing_starts_.back() + (chunk - (growing_starts_.size() - 1)) * frames_per_grown_chunk_;
}

std::uint64_t ChunkPlan::chunk_of(std::uint64_t frame) const {
  if (frame >= growing_starts_.back()) {
    return growing_starts_.size() - 1 + (frame - growing_starts_.back()) / frames_per_grown_chunk_;
  }
  return std::upper_bound(growing_starts_.begin(), growing_starts_.end(), frame) -
         growing_starts_.begin() - 1;
}

}  // namespace fecsim
