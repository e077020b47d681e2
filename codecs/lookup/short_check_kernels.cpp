#include "fecsim/codecs/lookup/short_checks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/lookup/short_check_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using GroupBytes = hn::CappedTag<std::uint8_t, ShortChecks::group_size>;
constexpr std::size_t group_lanes = hn::MaxLanes(GroupBytes());

#if HWY_TARGET != HWY_SCALAR
/// Block b of 16 bytes gets limbs 16 b and 16 b + 1 of those that lie `stride` apart.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> load_pairs(Tag tag, const Limb* limbs, std::size_t stride) {
  constexpr std::size_t lanes = hn::MaxLanes(Tag());
  if constexpr (lanes == sizeof(Limb)) {
    return load_bytes(tag, limbs);
  } else {
    if (lanes == 16 && stride == 1) return load_bytes(tag, limbs);
    const hn::Half<Tag> half;
    return hn::Combine(tag,
                       load_pairs(half, limbs + (lanes == 16 ? 1 : lanes / 2) * stride, stride),
                       load_pairs(half, limbs, stride));
  }
}
#endif

/// Row b gets byte b of as many limbs as there are lanes.
HWY_INLINE void spread_bytes(const Limb* limbs, [[maybe_unused]] std::size_t stride,
                             hn::Vec<GroupBytes> (&rows)[sizeof(Limb)]) {
  const GroupBytes tag;
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t byte = 0; byte < sizeof(Limb); ++byte)
    rows[byte] = hn::Set(tag, static_cast<std::uint8_t>(*limbs >> 8 * byte));
#else
  for (std::size_t i = 0; i < sizeof(Limb); ++i)
    rows[i] = load_pairs(tag, limbs + 2 * i * stride, stride);
  for (int round = 0; round < 4; ++round) shuffle_rows(tag, rows);
#endif
}

std::uint64_t sum_group_kernel(const ShortChecks::ByteTable* tables, std::size_t check_bytes,
                               ConstWord first, std::size_t count, ShortChecks::Sums& sums) {
  const GroupBytes tag;
  const std::span<const Limb> limbs = first.limbs();
  HWY_ALIGN std::array<std::array<std::uint8_t, ShortChecks::group_size>, 4> planes;
  for (auto& plane : planes) {
    for (std::size_t lane = 0; lane < plane.size(); lane += group_lanes)
      hn::Store(hn::Zero(tag), tag, &plane[lane]);
  }
  std::array<Limb, ShortChecks::group_size> padded;
  for (std::size_t limb = 0; limb < limbs.size(); ++limb, tables += check_bytes * sizeof(Limb)) {
    const Limb* from = &limbs[limb];
    std::size_t stride = limbs.size();
    if (count < padded.size()) {
      for (std::size_t word = 0; word < padded.size(); ++word)
        padded[word] = word < count ? from[word * stride] : 0;
      from = padded.data(), stride = 1;
    }
    const std::size_t bits_left = first.size() - limb * limb_bits;
    for (std::size_t lane = 0; lane < count; lane += group_lanes) {
      hn::Vec<GroupBytes> rows[sizeof(Limb)];
      // As a constant, the stride of the shortest words makes for far fewer loads.
      stride == 1 ? spread_bytes(from + lane, 1, rows)
                  : spread_bytes(from + lane * stride, stride, rows);
      for (std::size_t plane = 0; plane < check_bytes; ++plane) {
        auto sum = hn::Load(tag, &planes[plane][lane]);
#pragma GCC unroll 8
        for (std::size_t byte = 0; byte < sizeof(Limb); ++byte) {
          if (8 * (sizeof(Limb) - 1 - byte) >= bits_left) continue;
          const std::uint8_t* table = tables[plane * sizeof(Limb) + byte].sums.data();
          sum = hn::Xor(sum, sum_of_nibbles(tag, table, rows[byte]));
        }
        hn::Store(sum, tag, &planes[plane][lane]);
      }
    }
  }
  for (std::size_t word = 0; word < sums.size(); ++word) {
    sums[word] = planes[0][word] | planes[1][word] << 8 | planes[2][word] << 16 |
                 std::uint32_t{planes[3][word]} << 24;
  }
  std::uint64_t hit = 0;
  for (std::size_t lane = 0; lane < count; lane += group_lanes) {
    auto any = hn::Zero(tag);
    for (const auto& plane : planes) any = hn::Or(any, hn::Load(tag, &plane[lane]));
    hit |= mask_bits(tag, hn::Not(hn::Eq(any, hn::Zero(tag)))) << lane;
  }
  return hit;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(sum_group_kernel);

std::uint64_t ShortChecks::sum_by_tables(ConstWord first, std::size_t count, Sums& sums) const {
  return HWY_DYNAMIC_DISPATCH(sum_group_kernel)(tables_.data(), check_bytes_, first, count, sums);
}

}  // namespace fecsim
#endif
