#include <bit>

#include "fecsim/core/noise/rounded_llrs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/core/noise/rounded_llr_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using SignedBytes = hn::CappedTag<std::int8_t, limb_bits>;

/// Looks up 128 bytes with shuffles of 16. Each slice holds its difference from the one before, and
/// a shuffle gives zero for an index below its slice.
class ByteTable {
 public:
  template <typename Byte>
  ByteTable(const std::array<Byte, AliasTable::size>& table, int bias) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      steps_[i] = static_cast<std::int8_t>(table[i] ^ (i >= 16 ? table[i - 16] : bias));
    }
  }

  HWY_INLINE hn::Vec<SignedBytes> operator[](hn::Vec<SignedBytes> index) const {
    const SignedBytes tag;
    auto sum = hn::Zero(tag);
    for (int first = 0; first < AliasTable::size; first += 16) {
      const auto rest = hn::Sub(index, hn::Set(tag, static_cast<std::int8_t>(first)));
#if HWY_TARGET == HWY_SCALAR
      if (hn::GetLane(rest) >= 0)
        sum = hn::Xor(sum, hn::Set(tag, steps_[first + hn::GetLane(rest) % 16]));
#elif HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128  // its shuffle ignores bits 4 to 6
      sum = hn::Xor(sum, hn::TableLookupBytesOr0(hn::LoadDup128(tag, &steps_[first]), rest));
#else
      const auto within = hn::And(rest, hn::Set(tag, -128 + 15));
      sum = hn::Xor(sum, hn::TableLookupBytesOr0(hn::LoadDup128(tag, &steps_[first]), within));
#endif
    }
    return sum;
  }

 private:
  HWY_ALIGN std::array<std::int8_t, AliasTable::size> steps_{};
};

#if HWY_TARGET == HWY_AVX3
/// The same in one instruction of VBMI, which most CPUs with AVX-512 have.
class PermutedTable {
 public:
  template <typename Byte>
  PermutedTable(const std::array<Byte, AliasTable::size>& table, int bias) {
    const auto biases = hn::Set(SignedBytes(), static_cast<std::int8_t>(bias));
    low_ = hn::Xor(load_bytes(SignedBytes(), table.data()), biases);
    high_ = hn::Xor(load_bytes(SignedBytes(), table.data() + 64), biases);
  }

  // The intrinsic would need the whole kernel to be compiled for one more target.
  HWY_INLINE hn::Vec<SignedBytes> operator[](hn::Vec<SignedBytes> index) const {
    asm("vpermi2b %2, %1, %0" : "+v"(index.raw) : "v"(low_.raw), "v"(high_.raw));
    return index;
  }

 private:
  hn::Vec<SignedBytes> low_, high_;
};
#endif

/// The signs of 64 values, as a limb of a word.
HWY_INLINE Limb signs_of(const std::int8_t* values) {
  Limb signs = 0;
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t i = 0; i < limb_bits; ++i) signs = signs << 1 | (values[i] < 0 ? 1 : 0);
  return signs;
#else
  const SignedBytes tag;
  HWY_ALIGN static constexpr std::int8_t backwards[] = {7,  6,  5,  4,  3,  2,  1, 0,
                                                        15, 14, 13, 12, 11, 10, 9, 8};
  for (std::size_t i = 0; i < limb_bits; i += hn::Lanes(tag)) {
    const auto turned =
        hn::TableLookupBytes(hn::LoadU(tag, values + i), hn::LoadDup128(tag, backwards));
    signs |= mask_bits(tag, hn::Lt(turned, hn::Zero(tag))) << i;
  }
  return __builtin_bswap64(signs);
#endif
}

/// Turns the LLRs of zeros into those of the sent bits.
HWY_INLINE void send(const Limb* sent, std::span<std::int8_t> llrs, Limb* received) {
  const SignedBytes tag;
  for (std::size_t first = 0; first < llrs.size(); first += limb_bits, ++sent) {
    *received++ = signs_of(&llrs[first]) ^ *sent;
    if (*sent == 0) continue;
    const Limb ones = reverse_bits(*sent);
    for (std::size_t i = 0; i < limb_bits; i += hn::Lanes(tag)) {
      const auto llr = hn::LoadU(tag, &llrs[first + i]);
      hn::StoreU(hn::IfThenElse(lane_mask(tag, ones >> i), hn::Neg(llr), llr), tag,
                 &llrs[first + i]);
    }
  }
}

// 64 values take 64 bytes for their columns and 64 for their thresholds. A byte that equals its
// threshold, one in 256, is settled afterwards with more bits.
template <typename Table>
void draw_through(const AliasTable& table, Random& random, const Limb* sent,
                  std::span<std::int8_t> out, Limb* received) {
  constexpr std::size_t run = 32 * limb_bits;
  const SignedBytes tag;
  const Table thresholds(table.thresholds, 0x80);  // biased, for a signed comparison
  const Table aliases(table.aliases, 0);
  HWY_ALIGN std::array<std::uint64_t, 2 * run / 8> bits;
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(bits.data());
  std::array<std::uint16_t, run + 2> unsettled;
  for (std::size_t first = 0; first < out.size(); first += run) {
    const std::size_t count = std::min(run, out.size() - first);
    std::int8_t* values = out.data() + first;
    random.fill(std::span(bits).first(2 * count / 8));
    std::size_t num_unsettled = 0;
    for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
      const auto column = hn::And(load_bytes(tag, bytes + i), hn::Set(tag, AliasTable::size - 1));
      const auto level = load_bytes(tag, bytes + count + i);
      const auto threshold = thresholds[column];
      const auto own = hn::Sub(column, hn::Set(tag, AliasTable::size / 2));
      hn::StoreU(hn::IfThenElse(hn::Lt(level, threshold), own, aliases[column]), tag, values + i);
      std::uint64_t equal = mask_bits(tag, hn::Eq(level, threshold));
      do {  // the first without a branch
        unsettled[num_unsettled] = static_cast<std::uint16_t>(i + std::countr_zero(equal));
        num_unsettled += equal != 0 ? 1 : 0;
      } while ((equal &= equal - 1) != 0);
    }
    for (const std::uint16_t i : std::span(unsettled).first(num_unsettled)) {
      const int column = bytes[i] % AliasTable::size;
      const int stays = random.bits() < table.rests[column] ? 1 : 0;
      values[i] =
          static_cast<std::int8_t>(values[i] + stays * (column - AliasTable::size / 2 - values[i]));
    }
    send(sent + first / limb_bits, {values, count}, received + first / limb_bits);
  }
}

void draw_rounded_kernel(const AliasTable& table, Random& random, const Limb* sent,
                         std::span<std::int8_t> out, Limb* received) {
#if HWY_TARGET == HWY_AVX3
  if (__builtin_cpu_supports("avx512vbmi"))
    return draw_through<PermutedTable>(table, random, sent, out, received);
#endif
  draw_through<ByteTable>(table, random, sent, out, received);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(draw_rounded_kernel);

void RoundedLlrs::draw(Random& random, const Words& sent, std::span<std::int8_t> out,
                       Words& received) const {
  HWY_DYNAMIC_DISPATCH(draw_rounded_kernel)
  (table_, random, sent[0].limbs().data(), out, received.limbs().data());
  received.clear_padding();
}

}  // namespace fecsim
#endif
