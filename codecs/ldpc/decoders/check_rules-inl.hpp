// What a check tells each of its bits, given what the others tell it. Highway includes this once
// for each target. A rule is shown each input in turn with `take`, and then gives the outputs with
// `give`, last to first.
#if defined(FECSIM_CHECK_RULES) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_CHECK_RULES
#undef FECSIM_CHECK_RULES
#else
#define FECSIM_CHECK_RULES
#endif

#include <cmath>

#include "fecsim/codecs/ldpc/decoders/propagation.hpp"
#include "fecsim/codecs/soft/frame_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// The least size among the other inputs, scaled and offset, with the product of their signs.
template <typename Number>
class MinSum {
 public:
  using Value = Number;
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t scratch_per_edge = 0;

  HWY_INLINE MinSum(const LdpcSettings& settings, Value* /*scratch*/)
      : scale_(is_float ? settings.scale : std::round(settings.scale * 128)),
        offset_(is_float ? settings.offset : std::round(settings.offset * int8_steps)) {}

  HWY_INLINE void start() {
    least_ = second_ = hn::Set(Tag(), static_cast<Value>(is_float ? float_limit : int8_sum_limit));
    signs_ = hn::Zero(Tag());
  }
  HWY_INLINE void take(std::size_t /*edge*/, Vector input) {
    const Vector size = hn::Abs(input);
    second_ = hn::Min(second_, hn::Max(least_, size));
    least_ = hn::Min(least_, size);
    signs_ = hn::Xor(signs_, input);
  }
  HWY_INLINE void turn() {
    for_least_ = with_sign_of(signs_, shrink(second_));
    for_others_ = with_sign_of(signs_, shrink(least_));
  }
  HWY_INLINE Vector give(std::size_t /*edge*/, Vector input) const {
    return with_sign_of(input,
                        hn::IfThenElse(hn::Eq(hn::Abs(input), least_), for_least_, for_others_));
  }
  /// An input plus its output, in bytes. Reckoned on its size, that can overflow only upwards.
  HWY_INLINE Vector with_output(Vector input) const requires std::is_integral_v<Value> {
    const Vector size = hn::Abs(input);
    return with_sign_of(input,
                        hn::IfThenElse(hn::Ne(size, least_), hn::SaturatedAdd(size, for_others_),
                                       hn::SaturatedAdd(least_, for_least_)));
  }

 private:
  static constexpr bool is_float = std::is_same_v<Value, float>;

  HWY_INLINE Vector shrink(Vector size) const {
    if constexpr (is_float) {
      const Vector shrunk = hn::Sub(hn::Mul(size, hn::Set(Tag(), scale_)), hn::Set(Tag(), offset_));
      return hn::Min(hn::Max(shrunk, hn::Zero(Tag())), hn::Set(Tag(), float_limit));
    } else {
      const hn::RebindToUnsigned<Tag> sizes;
      const auto shrunk = hn::SaturatedSub(hn::BitCast(sizes, scale_ == 128 ? size : scaled(size)),
                                           hn::Set(sizes, offset_));
      return hn::Min(hn::BitCast(Tag(), shrunk), hn::Set(Tag(), int8_message_limit));
    }
  }

  // Bytes are multiplied by 128 times the scale as the halves of 16-bit lanes, and rounded.
  HWY_INLINE Vector scaled(Vector size) const {
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(Tag(), static_cast<Value>((hn::GetLane(size) * scale_ + 64) >> 7));
#else
    const hn::Repartition<std::int16_t, Tag> pairs;
    const auto both = hn::BitCast(pairs, size);
    const auto factor = hn::Set(pairs, static_cast<std::int16_t>(scale_ << 8));
    const auto low = hn::MulFixedPoint15(hn::And(both, hn::Set(pairs, 0xFF)), factor);
    const auto high = hn::MulFixedPoint15(hn::ShiftRight<8>(both), factor);
    return hn::BitCast(Tag(), hn::Or(low, hn::ShiftLeft<8>(high)));
#endif
  }

  std::conditional_t<is_float, float, int> scale_, offset_;
  Vector least_{}, second_{}, signs_{}, for_least_{}, for_others_{};
};

/// An input of size L is wrong with odds exp(-L). The output is the logarithm of the odds that an
/// even number of the other inputs is wrong. Unlike a product of tanh, that keeps large LLRs exact.
class SumProduct {
 public:
  using Value = float;
  using Tag = LaneArray<float>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t scratch_per_edge = 3;

  HWY_INLINE SumProduct(const LdpcSettings& /*settings*/, float* scratch) : scratch_(scratch) {}

  HWY_INLINE void start() {
    signs_ = hn::Zero(Tag());
    turn();
  }
  HWY_INLINE void take(std::size_t edge, Vector input) {
    const Vector odds =
        exp_of_minus(Tag(), hn::Min(hn::Abs(input), hn::Set(Tag(), sum_product_limit)));
    signs_ = hn::Xor(signs_, input);
    hn::Store(odds, Tag(), kept(edge, 0));
    hn::Store(even_, Tag(), kept(edge, 1));
    hn::Store(odd_, Tag(), kept(edge, 2));
    include(edge, odds);
  }
  // Not zero, so that a check of one bit gives a finite message.
  HWY_INLINE void turn() {
    even_ = hn::Set(Tag(), 1);
    odd_ = hn::Set(Tag(), 1e-18F);
  }
  HWY_INLINE Vector give(std::size_t edge, Vector input) {
    const Vector even_before = hn::Load(Tag(), kept(edge, 1));
    const Vector odd_before = hn::Load(Tag(), kept(edge, 2));
    const Vector size =
        log_ratio(Tag(), hn::Add(hn::Mul(even_before, even_), hn::Mul(odd_before, odd_)),
                  hn::Add(hn::Mul(even_before, odd_), hn::Mul(odd_before, even_)));
    include(edge, hn::Load(Tag(), kept(edge, 0)));
    return with_sign_of(hn::Xor(signs_, input), size);
  }

 private:
  HWY_INLINE float* kept(std::size_t edge, std::size_t item) const {
    return scratch_ + (scratch_per_edge * edge + item) * LaneArray<float>::lanes;
  }

  HWY_INLINE void include(std::size_t edge, Vector odds) {
    const Vector even = hn::Add(even_, hn::Mul(odd_, odds));
    odd_ = hn::Add(odd_, hn::Mul(even_, odds));
    even_ = even;
    if (HWY_LIKELY(edge % 32 != 31)) return;
    odd_ = hn::Div(odd_, even_);  // each input may double both
    even_ = hn::Set(Tag(), 1);
  }

  float* scratch_;
  Vector even_{}, odd_{}, signs_{};
};

/// Sum-product in bytes, two inputs at a time: sizes a and b give
/// min(a, b) + ln(1 + exp(-a - b)) - ln(1 + exp(-|a - b|)).
class BoxPlus {
 public:
  using Value = std::int8_t;
  using Tag = LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t scratch_per_edge = 1;

  HWY_INLINE BoxPlus(const LdpcSettings& /*settings*/, Value* scratch) : scratch_(scratch) {}

  HWY_INLINE void start() {
    signs_ = hn::Zero(Tag());
    turn();
  }
  HWY_INLINE void take(std::size_t edge, Vector input) {
    signs_ = hn::Xor(signs_, input);
    hn::Store(size_, Tag(), scratch_ + edge * LaneArray<Value>::lanes);
    size_ = combine(size_, hn::Abs(input));
  }
  HWY_INLINE void turn() { size_ = hn::Set(Tag(), int8_sum_limit); }
  HWY_INLINE Vector give(std::size_t edge, Vector input) {
    const Vector size = combine(size_, hn::Load(Tag(), scratch_ + edge * LaneArray<Value>::lanes));
    size_ = combine(size_, hn::Abs(input));
    return with_sign_of(hn::Xor(signs_, input), hn::Min(size, hn::Set(Tag(), int8_message_limit)));
  }

 private:
  static HWY_INLINE Vector correction(Vector size) {
    HWY_ALIGN static constexpr std::array<Value, 16> table{3, 2, 2, 2, 1,
                                                           1, 1, 1, 1};  // in steps of 1/4
    const Vector index = hn::Min(size, hn::Set(Tag(), 15));
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(Tag(), table.at(hn::GetLane(index)));
#else
    return hn::TableLookupBytes(hn::LoadDup128(Tag(), table.data()), index);
#endif
  }

  static HWY_INLINE Vector combine(Vector a, Vector b) {
    const Vector less = hn::Sub(hn::Min(a, b), correction(hn::Abs(hn::Sub(a, b))));
    return hn::Add(less, correction(hn::SaturatedAdd(a, b)));
  }

  Value* scratch_;
  Vector size_{}, signs_{};
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
