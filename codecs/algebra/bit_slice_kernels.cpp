#include "fecsim/codecs/algebra/bit_slices.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/algebra/bit_slice_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// This swaps the corners of the sub-squares of side 2 * Half, and then of smaller ones.
template <int Half>
HWY_INLINE void swap_corners(Limb* limbs, std::size_t stride) {
  const hn::CappedTag<Limb, 8> tag;
  const auto low = hn::Set(tag, ~Limb{0} / ((Limb{1} << Half) + 1));
  for (std::size_t square = 0; square < limb_bits; square += 2 * Half) {
    for (std::size_t i = square * stride; i < (square + Half) * stride; i += hn::Lanes(tag)) {
      const auto upper = hn::LoadU(tag, limbs + i);
      const auto lower = hn::LoadU(tag, limbs + i + Half * stride);
      const auto change = hn::And(hn::Xor(hn::ShiftRight<Half>(upper), lower), low);
      hn::StoreU(hn::Xor(upper, hn::ShiftLeft<Half>(change)), tag, limbs + i);
      hn::StoreU(hn::Xor(lower, change), tag, limbs + i + Half * stride);
    }
  }
  if constexpr (Half > 1) swap_corners<Half / 2>(limbs, stride);
}

void transpose_bits_kernel(Limb* limbs, std::size_t stride) {
  swap_corners<32>(limbs, stride);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(transpose_bits_kernel);

void transpose_bits(Limb* limbs, std::size_t stride) {
  HWY_DYNAMIC_DISPATCH(transpose_bits_kernel)(limbs, stride);
}

}  // namespace fecsim
#endif
