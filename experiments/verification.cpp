#include "fecsim/experiments/verification.hpp"

#include <fmt/core.h>

#include "fecsim/core/exhaustive.hpp"

namespace fecsim {

std::uint64_t count_patterns(const Verification& request, std::uint64_t limit) {
  const bool is_burst = request.kind == PatternKind::burst;
  std::uint64_t total = 0;
  for (std::uint32_t size = request.sizes.first; size <= request.sizes.last; ++size) {
    const auto count = is_burst ? list_bursts(request.codec, size).size
                                : count_patterns(request.codec.codec->info(), size);
    if (!count || *count > limit - total) {
      throw InputError(fmt::format(
          "{}: {} {} passes the limit of {:g} patterns; stop below it, or raise --max-patterns",
          request.codec.spec, is_burst ? "length" : "weight", size, static_cast<double>(limit)));
    }
    total += *count;
  }
  return total;
}

std::vector<VerifiedSize> run_verification(const Verification& request, Workers& workers,
                                           const std::function<void(std::uint64_t)>& on_progress,
                                           const std::atomic<bool>* interrupt) {
  std::vector<VerifiedSize> results;
  std::uint64_t decoded = 0;
  const Supervision supervision{
      [&](const Progress& progress) { on_progress(decoded + progress.end_frame); }, interrupt};
  for (std::uint32_t size = request.sizes.first; size <= request.sizes.last; ++size) {
    PatternList list = request.kind == PatternKind::burst ? list_bursts(request.codec, size)
                                                          : list_patterns(request.codec, size);
    list.point.shard = request.shard;
    Progress progress =
        simulate(list.point, {.max_frames = list.size}, workers, Progress(), supervision);
    if (progress.end_frame < list.size) break;
    decoded += list.size;
    results.push_back({size, list.is_complete, std::move(progress.tally)});
  }
  return results;
}

std::optional<std::uint32_t> first_broken_weight(const CodeInfo& code,
                                                 const std::vector<VerifiedSize>& results) {
  for (const VerifiedSize& result : results) {
    for (const auto& [weight, counts] : result.tally.by_weight) {
      if (breaks_guarantee(code, weight, counts)) return weight;
    }
  }
  return std::nullopt;
}

}  // namespace fecsim
