// Min-sum on LLRs whose zero has a sign: floats, and int8 in ones' complement. A bit is such a
// zero, so that XOR adds bits and negates LLRs. Highway includes this once for each target.
#if defined(FECSIM_POLAR_ARITHMETIC) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_POLAR_ARITHMETIC
#undef FECSIM_POLAR_ARITHMETIC
#else
#define FECSIM_POLAR_ARITHMETIC
#endif

#include <vector>

#include "fecsim/codecs/soft/frame_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

template <typename Value>
struct SignedZeroArithmetic {
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr bool is_float = std::is_same_v<Value, float>;

  static HWY_INLINE Vector bit_of(Vector llr) {
    if constexpr (is_float) {
      return hn::And(llr, hn::SignBit(Tag()));
    } else {
      return hn::VecFromMask(Tag(), hn::Lt(llr, hn::Zero(Tag())));
    }
  }

  static HWY_INLINE Vector size_of(Vector llr) { return hn::Xor(llr, bit_of(llr)); }

  /// -1 for a negative LLR and 0 for any other, plus a constant of the target.
  static HWY_INLINE Vector sign_step(Vector llr) {
#if HWY_TARGET == HWY_AVX3  // whose comparisons take a detour through masks
    return hn::TableLookupBytesOr0(hn::Set(Tag(), 1), llr);
#else
    return bit_of(llr);
#endif
  }

  /// The LLR of the sum of two bits.
  static HWY_INLINE Vector check(Vector a, Vector b) {
    if constexpr (is_float) {
      return hn::Or(hn::Min(hn::Abs(a), hn::Abs(b)), bit_of(hn::Xor(a, b)));
    } else {
      return hn::Max(hn::Min(a, b), hn::Not(hn::Max(a, b)));
    }
  }

  /// The LLR of a bit that was seen twice.
  static HWY_INLINE Vector sum(Vector a, Vector b) {
    if constexpr (is_float) {
      const Vector total = hn::Add(a, b);
      return hn::IfThenElse(hn::Eq(total, hn::Zero(Tag())), bit_of(b), total);
    } else {
      // With a in two's complement, the sum is in b's form, which is off by one where it changes
      // sign.
      const Vector whole = hn::Add(a, hn::Sub(sign_step(hn::Zero(Tag())), sign_step(a)));
      const Vector total = hn::SaturatedAdd(whole, b);
      return hn::Add(hn::Sub(total, sign_step(b)), sign_step(total));
    }
  }

  /// Adds what it costs to take the bit for a zero.
  static HWY_INLINE Vector add_cost(Vector cost, Vector llr) {
    if constexpr (is_float) {
      return hn::Sub(cost, hn::Min(llr, hn::Zero(Tag())));
    } else {
      return hn::SaturatedAdd(cost, hn::Max(hn::Not(llr), hn::Zero(Tag())));
    }
  }
};

/// Gives each lane of some rows the value of its parent.
template <typename Value>
class LaneShuffle {
 public:
  explicit LaneShuffle(std::size_t max_width)
      : row_(max_width / lanes), indices_(max_width / lanes) {}

  /// Parents lie within the aligned `stride` lanes of their children.
  void apply(Value* rows, std::size_t count, std::size_t width, [[maybe_unused]] std::size_t stride,
             const std::int32_t* parents) {
#if HWY_TARGET != HWY_SCALAR
    if constexpr (std::is_same_v<Value, float>) {
      if (width == lanes) return within_vectors(rows, count, parents);
    } else {
      if (stride <= block) return within_blocks(rows, count, parents);
      if (width <= 128) return across_blocks(rows, count, width, parents);
    }
#endif
    Value* const before = row_.data();
    for (; count > 0; --count, rows += width) {
      std::copy_n(rows, width, before);
      for (std::size_t lane = 0; lane < width; ++lane) rows[lane] = before[parents[lane]];
    }
  }

 private:
  using Tag = typename LaneArray<Value>::Tag;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;
  static constexpr std::size_t block = 16;

#if HWY_TARGET != HWY_SCALAR
  static void within_vectors(Value* rows, std::size_t count, const std::int32_t* parents) {
    const auto indices = hn::SetTableIndices(Tag(), parents);
    for (; count > 0; --count, rows += lanes)
      hn::Store(hn::TableLookupLanes(hn::Load(Tag(), rows), indices), Tag(), rows);
  }

  void within_blocks(Value* rows, std::size_t count, const std::int32_t* parents) {
    Value* const narrow = indices_.data();
    for (std::size_t lane = 0; lane < lanes; ++lane)
      narrow[lane] = static_cast<Value>(parents[lane] & 15);
    const auto indices = hn::Load(Tag(), narrow);
    for (; count > 0; --count, rows += lanes)
      hn::Store(hn::TableLookupBytes(hn::Load(Tag(), rows), indices), Tag(), rows);
  }

  void across_blocks(Value* rows, std::size_t count, std::size_t width,
                     const std::int32_t* parents) {
    const Tag tag;
    Value* const narrow = indices_.data();
    Value* const before = row_.data();
    for (std::size_t lane = 0; lane < width; ++lane)
      narrow[lane] = static_cast<Value>(parents[lane]);
    for (; count > 0; --count, rows += width) {
      for (std::size_t i = 0; i < width; i += lanes)
        hn::Store(hn::Load(tag, rows + i), tag, before + i);
      for (std::size_t i = 0; i < width; i += lanes) {
        const auto indices = hn::Load(tag, narrow + i);
        const auto within = hn::And(indices, hn::Set(tag, 15));
        auto result = hn::TableLookupBytes(hn::LoadDup128(tag, before), within);
        for (std::size_t first = block; first < width; first += block) {
          result =
              hn::IfThenElse(hn::Lt(indices, hn::Set(tag, static_cast<Value>(first))), result,
                             hn::TableLookupBytes(hn::LoadDup128(tag, before + first), within));
        }
        hn::Store(result, tag, rows + i);
      }
    }
  }
#endif

  LaneArray<Value> row_, indices_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
