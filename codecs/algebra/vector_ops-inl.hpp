// Small vector operations that kernels share. Highway includes this once for each target, which
// the guard below allows.
#if defined(FECSIM_VECTOR_OPS) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_VECTOR_OPS
#undef FECSIM_VECTOR_OPS
#else
#define FECSIM_VECTOR_OPS
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Bit i is lane i.
template <typename Tag>
HWY_INLINE std::uint64_t mask_bits(Tag tag, hn::Mask<Tag> mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, mask, bytes);
  std::uint64_t bits = 0;
  std::memcpy(&bits, bytes, (hn::MaxLanes(tag) + 7) / 8);
  return bits;
}

/// Four vectors of constant + slices[0][i] + slices[1][i] + ..., from i = first on.
template <typename Tag>
HWY_INLINE std::array<hn::Vec<Tag>, 4> sum_slices(Tag tag, hn::TFromD<Tag> constant,
                                                  const hn::TFromD<Tag>* const* slices,
                                                  std::size_t count, std::size_t first) {
  const auto start = hn::Set(tag, constant);
  std::array<hn::Vec<Tag>, 4> sums{start, start, start, start};
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t part = 0; part < sums.size(); ++part) {
      sums[part] = hn::Xor(sums[part], hn::LoadU(tag, slices[j] + first + part * hn::Lanes(tag)));
    }
  }
  return sums;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
