#include "fecsim/codecs/algebra/locators/term_planes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/algebra/locators/term_plane_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Nearly every wider load would straddle two cache lines.
using PlaneLimbs = hn::CappedTag<Limb, 4>;

/// Sets a bit in `zeros` for each zero sum in the first limbs of the planes, and gives a bit for
/// each of those limbs that has one.
template <std::size_t NumLimbs>
HWY_INLINE std::uint64_t sum_planes(const Field& field, Log constant,
                                    std::span<const std::uint32_t* const> terms,
                                    const std::uint8_t* bytes, Limb* zeros) {
  const PlaneLimbs tag;
  constexpr std::size_t lanes = hn::MaxLanes(PlaneLimbs());
  hn::Vec<PlaneLimbs> any[NumLimbs / lanes];
  for (auto& part : any) part = hn::Zero(tag);
  // Two planes at a time; one beyond the last is zero where all others are.
  for (std::uint32_t plane = 0; plane < field.degree(); plane += 2) {
    hn::Vec<PlaneLimbs> sums[2][NumLimbs / lanes];
    for (std::uint32_t b = 0; b < 2; ++b) {
      for (auto& sum : sums[b])
        sum = hn::Set(tag, -(field.multiply(constant, Log{plane + b}) & Limb{1}));
    }
    for (const std::uint32_t* starts : terms) {
      for (std::size_t b = 0; b < 2; ++b) {
        const std::uint8_t* from = bytes + starts[plane + b];
        for (std::size_t i = 0; i < NumLimbs / lanes; ++i)
          sums[b][i] = hn::Xor(sums[b][i], load_bytes(tag, from + i * lanes * sizeof(Limb)));
      }
    }
    for (std::size_t i = 0; i < NumLimbs / lanes; ++i)
      any[i] = hn::Or(any[i], hn::Or(sums[0][i], sums[1][i]));
  }
  std::uint64_t without_zero = 0;
  for (std::size_t i = 0; i < NumLimbs / lanes; ++i) {
    hn::StoreU(hn::Not(any[i]), tag, zeros + i * lanes);
    without_zero |= mask_bits(tag, hn::Eq(hn::Not(any[i]), hn::Zero(tag))) << i * lanes;
  }
  return without_zero ^ ((1U << NumLimbs) - 1);
}

std::size_t find_zero_sums_kernel(const Field& field, Log constant,
                                  std::span<const std::uint32_t* const> terms,
                                  const std::uint8_t* bytes, std::size_t n, std::size_t most,
                                  std::uint32_t* positions) {
  std::array<Limb, TermPlanes::overrun / sizeof(Limb)> zeros;
  std::size_t count = 0;
  for (std::size_t first = 0; first < n; first += zeros.size() * limb_bits) {
    std::uint64_t limbs =
        n - first <= 4 * limb_bits
            ? sum_planes<4>(field, constant, terms, bytes + first / 8, zeros.data())
            : sum_planes<zeros.size()>(field, constant, terms, bytes + first / 8, zeros.data());
    // One loop over all zeros has one end to predict.
    while (limbs != 0) {
      const int limb = std::countr_zero(limbs);
      const std::size_t position = first + limb * limb_bits + std::countr_zero(zeros[limb]);
      if (position >= n) return count;
      positions[count] = position;
      if (++count == most) return count;
      limbs &= limbs - ((zeros[limb] &= zeros[limb] - 1) == 0 ? 1 : 0);
    }
  }
  return count;
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(find_zero_sums_kernel);

std::size_t TermPlanes::find_zero_sums(Element constant,
                                       std::span<const std::uint32_t* const> terms,
                                       std::size_t most, std::uint32_t* positions) const {
  return HWY_DYNAMIC_DISPATCH(find_zero_sums_kernel)(field_, field_.log(constant), terms,
                                                     bytes_.data(), n_, most, positions);
}

}  // namespace fecsim
#endif
