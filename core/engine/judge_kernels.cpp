#include "fecsim/core/engine/judge_kernels.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/core/engine/judge_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using RunNumbers = hn::CappedTag<std::uint32_t, words_per_run>;
using SymbolLanes = hn::CappedTag<std::int64_t, SparseWords::readable_slack>;

HWY_INLINE hn::Vec<RunNumbers> sizes_of(const std::uint32_t* starts) {
  return hn::Sub(hn::LoadU(RunNumbers(), starts + 1), hn::LoadU(RunNumbers(), starts));
}

HWY_INLINE bool are_same_symbols(const SparseSymbol* a, const SparseSymbol* b, std::size_t count) {
  const SymbolLanes tag;
  auto differences = hn::Zero(tag);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto own = hn::FirstN(tag, std::min(count - i, hn::Lanes(tag)));
    differences =
        hn::Or(differences,
               hn::IfThenElseZero(own, hn::Xor(load_bytes(tag, a + i), load_bytes(tag, b + i))));
  }
  return hn::AllTrue(tag, hn::Eq(differences, hn::Zero(tag)));
}

std::size_t count_mended_kernel(const SparseWords& errors, const SparseDecoding& decoding,
                                std::uint32_t first, std::size_t count, FramesByWeight& mended,
                                std::uint32_t* left) {
  const RunNumbers tag;
  const SparseSymbol* hits = errors.symbols().data();
  const SparseSymbol* fixes = decoding.corrections.symbols().data();
  const std::uint32_t* hit_starts = errors.starts().data();
  const std::uint32_t* fix_starts = decoding.corrections.starts().data();
  const Status* statuses = decoding.verdicts.statuses.data();
  std::size_t num_left = 0;
  for (std::uint32_t run = first; count > 0; --count, run += words_per_run) {
    auto doubts = hn::Zero(tag);
    std::size_t singles = 0, doubles = 0;
    for (std::size_t i = run; i < run + words_per_run; i += hn::Lanes(tag)) {
      const auto weights = sizes_of(hit_starts + i);
      doubts = hn::Or(doubts, hn::AndNot(hn::Set(tag, FramesByWeight().size() - 1), weights));
      doubts = hn::Or(doubts, hn::Xor(weights, sizes_of(fix_starts + i)));
      singles += hn::CountTrue(tag, hn::Eq(weights, hn::Set(tag, 1)));
      doubles += hn::CountTrue(tag, hn::Eq(weights, hn::Set(tag, 2)));
    }
    std::array<std::uint64_t, 2> said{};
    static_assert(sizeof said == words_per_run * sizeof(Status) && Status::failed == Status{2});
    std::memcpy(said.data(), statuses + run, sizeof said);
    constexpr std::uint64_t failed_bits = 0x0101010101010101 * std::uint64_t(Status::failed);
    if (((said[0] | said[1]) & failed_bits) != 0 ||
        !hn::AllTrue(tag, hn::Eq(doubts, hn::Zero(tag))) ||
        !are_same_symbols(hits + hit_starts[run], fixes + fix_starts[run],
                          hit_starts[run + words_per_run] - hit_starts[run])) {
      left[num_left++] = run;
    } else if (singles + doubles == words_per_run) {
      mended[1] += singles;
      mended[2] += doubles;
    } else {
      for (std::size_t i = run; i < run + words_per_run; ++i)
        ++mended[hit_starts[i + 1] - hit_starts[i]];
    }
  }
  return num_left;
}

/// For each word of a run: its first two corrections, and a bit for each of the symbols from its
/// first error on that is the one, is the other, or lies in the message.
struct Meetings {
  std::array<std::uint64_t, words_per_run> first, second;
  std::array<std::uint32_t, words_per_run> at_first, at_second, in_message;
};

// A one at position p is the integer one_at_zero + p.
constexpr auto one_at_zero = std::bit_cast<std::int64_t>(SparseSymbol());

HWY_INLINE void find_meetings(const SparseWords& errors, const SparseWords& corrections,
                              std::uint32_t k, std::size_t run, Meetings& meetings) {
  const SymbolLanes tag;
  const SparseSymbol* all_hits = errors.symbols().data();
  const SparseSymbol* all_fixes = corrections.symbols().data();
  const std::uint32_t* hit_starts = errors.starts().data() + run;
  const std::uint32_t* fix_starts = corrections.starts().data() + run;
  for (std::size_t word = 0; word < words_per_run; ++word) {
    const SparseSymbol* hits = all_hits + hit_starts[word];
    const auto first = std::bit_cast<std::int64_t>(all_fixes[fix_starts[word]]);
    const auto second = std::bit_cast<std::int64_t>(all_fixes[fix_starts[word] + std::size_t{1}]);
    std::uint32_t at_first = 0, at_second = 0, in_message = 0;
    for (std::size_t i = 0; i < LightKind::most_errors; i += hn::Lanes(tag)) {
      const auto hit = load_bytes(tag, hits + i);
      at_first |= mask_bits(tag, hn::Eq(hit, hn::Set(tag, first))) << i;
      at_second |= mask_bits(tag, hn::Eq(hit, hn::Set(tag, second))) << i;
      in_message |= mask_bits(tag, hn::Lt(hit, hn::Set(tag, one_at_zero + k))) << i;
    }
    meetings.first[word] = first;
    meetings.second[word] = second;
    meetings.at_first[word] = at_first;
    meetings.at_second[word] = at_second;
    meetings.in_message[word] = in_message;
  }
}

void sort_light_kernel(const SparseWords& errors, const SparseDecoding& decoding, std::uint32_t n,
                       std::uint32_t k, std::span<const std::uint32_t> runs, LightKind* kinds) {
  const auto flag = [](bool holds) { return holds ? 1U : 0U; };
  const auto position_of = [](std::uint64_t fix) {
    return static_cast<std::uint32_t>(fix) |
           -static_cast<std::uint32_t>(static_cast<std::uint32_t>(fix >> 32) != one_at_zero >> 32);
  };
  for (const std::size_t run : runs) {
    Meetings met;
    find_meetings(errors, decoding.corrections, k, run, met);
    const std::uint32_t* hit_starts = errors.starts().data() + run;
    const std::uint32_t* fix_starts = decoding.corrections.starts().data() + run;
    std::array<std::uint32_t, words_per_run> said, numbers;
    for (std::size_t i = 0; i < words_per_run; ++i)
      said[i] = static_cast<std::uint32_t>(decoding.verdicts.statuses[run + i]);
    // The compiler does this across the words.
    for (std::size_t i = 0; i < words_per_run; ++i) {
      const std::uint32_t weight = hit_starts[i + 1] - hit_starts[i];
      const std::uint32_t num_fixes = fix_starts[i + 1] - fix_starts[i];
      const std::uint32_t own = ~(~0U << (weight & 15));
      const std::uint32_t first = position_of(met.first[i]);
      const std::uint32_t second = position_of(met.second[i]);
      // A correction takes away an error that it meets, and otherwise adds one.
      const std::uint32_t by_first =
          -flag(num_fixes > 0) & (1 | -flag((met.at_first[i] & own) != 0));
      const std::uint32_t by_second =
          -flag(num_fixes > 1) & (1 | -flag((met.at_second[i] & own) != 0));
      const std::uint32_t is_unusual = flag(weight > LightKind::most_errors) | flag(num_fixes > 2) |
                                       (by_first & flag(first >= n)) |
                                       (by_second & (flag(second >= n) | flag(first == second)));
      const std::uint32_t in_message = count_ones(met.in_message[i] & own) +
                                       (by_first & -flag(first < k)) +
                                       (by_second & -flag(second < k));
      const std::uint32_t number =
          weight << 7 | said[i] << 5 | flag(weight + by_first + by_second == 0) << 4 | in_message;
      numbers[i] = std::min(number | -is_unusual, LightKind::unknown);
    }
    for (const std::uint32_t number : numbers) *kinds++ = {number};
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(count_mended_kernel);
HWY_EXPORT(sort_light_kernel);

std::size_t count_mended_runs(const SparseWords& errors, const SparseDecoding& decoding,
                              std::uint32_t first, std::size_t count, FramesByWeight& mended,
                              std::uint32_t* left) {
  return HWY_DYNAMIC_DISPATCH(count_mended_kernel)(errors, decoding, first, count, mended, left);
}

void sort_light_words(const SparseWords& errors, const SparseDecoding& decoding, std::uint32_t n,
                      std::uint32_t k, std::span<const std::uint32_t> runs, LightKind* kinds) {
  HWY_DYNAMIC_DISPATCH(sort_light_kernel)(errors, decoding, n, k, runs, kinds);
}

}  // namespace fecsim
#endif
