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
#include <bit>
#include <cstdint>
#include <cstring>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// From memory of any type.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> load_bytes(Tag tag, const void* bytes) {
#if HWY_TARGET == HWY_SCALAR
  hn::TFromD<Tag> value{};
  std::memcpy(&value, bytes, sizeof value);
  return hn::Set(tag, value);
#else
  return hn::BitCast(tag, hn::LoadU(hn::Repartition<std::uint8_t, Tag>(),
                                    static_cast<const std::uint8_t*>(bytes)));
#endif
}

/// The reverse.
template <typename Vector>
HWY_INLINE void store_bytes(Vector values, void* bytes) {
#if HWY_TARGET == HWY_SCALAR
  const auto value = hn::GetLane(values);
  std::memcpy(bytes, &value, sizeof value);
#else
  const hn::Repartition<std::uint8_t, hn::DFromV<Vector> > tag;
  hn::StoreU(hn::BitCast(tag, values), tag, static_cast<std::uint8_t*>(bytes));
#endif
}

/// Bit i is lane i.
template <typename Tag>
HWY_INLINE std::uint64_t mask_bits(Tag tag, hn::Mask<Tag> mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, mask, bytes);
  std::uint64_t bits = 0;
  std::memcpy(&bits, bytes, (hn::MaxLanes(tag) + 7) / 8);
  return bits;
}

/// The reverse of mask_bits.
template <typename Tag>
HWY_INLINE hn::Mask<Tag> lane_mask(Tag tag, std::uint64_t lanes) {
  return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&lanes));
}

/// table[low nibble] + table[16 + high nibble], which is any map of bytes that is linear over
/// GF(2).
template <typename Tag>
HWY_INLINE hn::Vec<Tag> sum_of_nibbles(Tag tag, const std::uint8_t* table, hn::Vec<Tag> bytes) {
#if HWY_TARGET == HWY_SCALAR
  const unsigned value = hn::GetLane(bytes);
  return hn::Set(tag, table[value & 15] ^ table[16 + (value >> 4)]);
#else
  return hn::Xor(hn::TableLookupBytes(hn::LoadDup128(tag, table), hn::And(bytes, hn::Set(tag, 15))),
                 hn::TableLookupBytes(hn::LoadDup128(tag, table + 16), hn::ShiftRight<4>(bytes)));
#endif
}

#if HWY_TARGET != HWY_SCALAR
/// A perfect shuffle within each column of 16-byte blocks. A few in a row make a transposition.
template <typename Tag, std::size_t Count>
HWY_INLINE void shuffle_rows(Tag tag, hn::Vec<Tag> (&rows)[Count]) {
  hn::Vec<Tag> before[Count];  // for NEON, GCC cannot construct a std::array of vectors
  for (std::size_t i = 0; i < Count; ++i) before[i] = rows[i];
  for (std::size_t i = 0; i < Count / 2; ++i) {
    rows[2 * i] = hn::InterleaveLower(tag, before[i], before[i + Count / 2]);
    rows[2 * i + 1] = hn::InterleaveUpper(tag, before[i], before[i + Count / 2]);
  }
}
#endif

/// Between lanes, which count from the lowest bit, and words, which count from the top.
HWY_INLINE std::uint64_t reverse_bits(std::uint64_t bits) {
  bits = (bits >> 1 & 0x5555555555555555) | (bits & 0x5555555555555555) << 1;
  bits = (bits >> 2 & 0x3333333333333333) | (bits & 0x3333333333333333) << 2;
  return __builtin_bswap64((bits >> 4 & 0x0F0F0F0F0F0F0F0F) | (bits & 0x0F0F0F0F0F0F0F0F) << 4);
}

// Highway's own functions fuse multiply-adds where the CPU can, so their last bit depends on the
// target. These use only operations that IEEE 754 fixes.

/// a * b + c in floats, rounded once on every target.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> fused(Tag tag, hn::Vec<Tag> a, hn::Vec<Tag> b, hn::Vec<Tag> c) {
#if HWY_NATIVE_FMA
  static_cast<void>(tag);
  return hn::MulAdd(a, b, c);
#else
  // A double holds the product exactly. Rounding the sum to an odd double makes rounding twice
  // safe.
  std::array<std::array<float, hn::MaxLanes(Tag())>, 3> values{};
  hn::StoreU(a, tag, values[0].data());
  hn::StoreU(b, tag, values[1].data());
  hn::StoreU(c, tag, values[2].data());
  for (std::size_t i = 0; i < hn::Lanes(tag); ++i) {
    const double product = double{values[0][i]} * values[1][i];
    const double sum = product + values[2][i];
    const double share = sum - product;
    const double error = (product - (sum - share)) + (values[2][i] - share);
    auto bits = std::bit_cast<std::int64_t>(sum);
    if (error != 0 && bits % 2 == 0) bits += (error < 0) == (sum < 0) ? 1 : -1;
    values[0][i] = static_cast<float>(std::bit_cast<double>(bits));
  }
  return hn::LoadU(tag, values[0].data());
#endif
}

/// first + x * (rest[0] + x * (rest[1] + ...))
template <typename Tag, typename... Rest>
HWY_INLINE hn::Vec<Tag> horner(Tag tag, hn::Vec<Tag> x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return hn::Set(tag, first);
  } else {
    return hn::Add(hn::Set(tag, first), hn::Mul(x, horner(tag, x, rest...)));
  }
}

/// ln(a / b) for positive floats, to about 2e-7.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> log_ratio(Tag tag, hn::Vec<Tag> a, hn::Vec<Tag> b) {
  const hn::RebindToSigned<Tag> integers;
  // b * 2^e is within a factor 1.5 of a, and then the series of 2 artanh(s) is short.
  const auto gap = hn::Sub(hn::BitCast(integers, a), hn::BitCast(integers, b));
  const auto e = hn::ShiftRight<23>(hn::Add(gap, hn::Set(integers, 1 << 22)));
  const auto near = hn::BitCast(tag, hn::Add(hn::BitCast(integers, b), hn::ShiftLeft<23>(e)));
  const auto s = hn::Div(hn::Sub(a, near), hn::Add(a, near));
  return hn::Add(hn::Mul(hn::ConvertTo(tag, e), hn::Set(tag, std::numbers::ln2_v<float>)),
                 hn::Mul(s, horner(tag, hn::Mul(s, s), 2, 2.0F / 3, 2.0F / 5, 2.0F / 7)));
}

/// exp(-x) for x from 0 to 80, to about 6e-5 of its value.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> exp_of_minus(Tag tag, hn::Vec<Tag> x) {
  const hn::RebindToSigned<Tag> integers;
  constexpr float ln2 = std::numbers::ln2_v<float>;
  const auto rounder = hn::Set(tag, 0x1.8p23F);  // leaves the nearest integer in the low bits
  const auto halvings = hn::Mul(x, hn::Set(tag, 1 / ln2));
  const auto whole = hn::Add(halvings, rounder);
  const auto rest = horner(tag, hn::Sub(hn::Sub(whole, rounder), halvings), 1, ln2, ln2 * ln2 / 2,
                           ln2 * ln2 * ln2 / 6, ln2 * ln2 * ln2 * ln2 / 24);
  return hn::BitCast(
      tag, hn::Sub(hn::BitCast(integers, rest), hn::ShiftLeft<23>(hn::BitCast(integers, whole))));
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
