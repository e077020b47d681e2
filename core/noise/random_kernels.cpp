#include "fecsim/core/noise/random_kernels.hpp"

#include <bit>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/core/noise/random_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using WideIntegers = hn::CappedTag<std::uint64_t, Random::num_lanes>;
using Reals = hn::Rebind<double, WideIntegers>;

void generate_bits_kernel(std::uint64_t* state, std::uint64_t* out, std::size_t count) {
  constexpr std::size_t stride = Random::num_lanes;
  const WideIntegers tag;
  for (std::size_t lane = 0; lane < stride; lane += hn::Lanes(tag)) {
    auto s0 = hn::LoadU(tag, state + lane);
    auto s1 = hn::LoadU(tag, state + lane + stride);
    auto s2 = hn::LoadU(tag, state + lane + 2 * stride);
    auto s3 = hn::LoadU(tag, state + lane + 3 * stride);
    for (std::size_t i = lane; i < count; i += stride) {
      hn::StoreU(hn::Add(hn::RotateRight<64 - 23>(hn::Add(s0, s3)), s0), tag, out + i);
      const auto shifted = hn::ShiftLeft<17>(s1);
      s2 = hn::Xor(s2, s0);
      s3 = hn::Xor(s3, s1);
      s1 = hn::Xor(s1, s2);
      s0 = hn::Xor(s0, s3);
      s2 = hn::Xor(s2, shifted);
      s3 = hn::RotateRight<64 - 45>(s3);
    }
    hn::StoreU(s0, tag, state + lane);
    hn::StoreU(s1, tag, state + lane + stride);
    hn::StoreU(s2, tag, state + lane + 2 * stride);
    hn::StoreU(s3, tag, state + lane + 3 * stride);
  }
}

// -ln(u) for u in (0, 1). Highway's own logarithm fuses multiply-adds where the CPU can, so its
// last bit depends on the target; this one uses only operations that IEEE 754 fixes.
HWY_INLINE hn::Vec<Reals> negative_log(hn::Vec<Reals> u) {
  const WideIntegers integers;
  const Reals reals;
  const auto real = [](double value) HWY_ATTR { return hn::Set(Reals(), value); };

  // u = m / 2^e with m between sqrt(1/2) and sqrt(2).
  const auto raw = hn::BitCast(integers, u);
  const auto top = hn::Set(integers, std::bit_cast<std::uint64_t>(std::numbers::sqrt2));
  const auto e_integer = hn::ShiftRight<52>(hn::Sub(top, raw));
  const auto m = hn::BitCast(reals, hn::Add(raw, hn::ShiftLeft<52>(e_integer)));
  const auto e = hn::Sub(hn::Or(hn::BitCast(reals, e_integer), real(0x1p52)), real(0x1p52));

  // ln m = 2 (s + s^3/3 + s^5/5 + ...) with s = (m - 1) / (m + 1), in two chains to hide latency.
  const auto s = hn::Div(hn::Sub(m, real(1)), hn::Add(m, real(1)));
  const auto s2 = hn::Mul(s, s);
  const auto s4 = hn::Mul(s2, s2);
  auto even = real(2.0 / 17);
  auto odd = real(2.0 / 19);
  for (int power = 13; power > 0; power -= 4) {
    even = hn::Add(hn::Mul(even, s4), real(2.0 / power));
    odd = hn::Add(hn::Mul(odd, s4), real(2.0 / (power + 2)));
  }
  const auto log_m = hn::Mul(s, hn::Add(even, hn::Mul(odd, s2)));
  return hn::Sub(hn::Mul(e, real(std::numbers::ln2)), log_m);
}

void to_exponentials_kernel(const std::uint64_t* bits, double* out, std::size_t count) {
  const WideIntegers integers;
  const Reals reals;
  for (std::size_t i = 0; i < count; i += hn::Lanes(reals)) {
    const auto mantissa = hn::BitCast(reals, hn::ShiftRight<12>(hn::LoadU(integers, bits + i)));
    const auto u = hn::Sub(hn::Or(mantissa, hn::Set(reals, 1.0)), hn::Set(reals, 1 - 0x1p-53));
    hn::StoreU(negative_log(u), reals, out + i);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(generate_bits_kernel);
HWY_EXPORT(to_exponentials_kernel);

void generate_bits(Random::State& state, std::span<std::uint64_t> out) {
  HWY_DYNAMIC_DISPATCH(generate_bits_kernel)(state.data(), out.data(), out.size());
}

void to_exponentials(std::span<const std::uint64_t> bits, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(to_exponentials_kernel)(bits.data(), out.data(), out.size());
}

}  // namespace fecsim
#endif
