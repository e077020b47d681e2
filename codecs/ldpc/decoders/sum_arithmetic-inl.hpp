// Highway includes this once for each target.
#if defined(FECSIM_SUM_ARITHMETIC) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_SUM_ARITHMETIC
#undef FECSIM_SUM_ARITHMETIC
#else
#define FECSIM_SUM_ARITHMETIC
#endif

#include "fecsim/codecs/ldpc/decoders/propagation.hpp"
#include "fecsim/codecs/soft/frame_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// A bit's sum of the channel's LLR and all messages. Both layouts of the lanes reckon with this,
/// so that they give the same results.
template <typename Value>
struct SumArithmetic {
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr bool is_float = std::is_same_v<Value, float>;
  static constexpr float steps = is_float ? 1 : int8_steps;

  static HWY_INLINE auto from_llrs(hn::Vec<StageFloats> llr) {
    const StageFloats floats;
    if constexpr (is_float) {
      return hn::Clamp(llr, hn::Set(floats, -float_limit), hn::Set(floats, float_limit));
    } else {
      const auto size = hn::Clamp(hn::Abs(llr), hn::Set(floats, 1 / int8_steps),
                                  hn::Set(floats, int8_channel_limit / int8_steps));
      return in_whole_steps<Value>(
          hn::IfThenZeroElse(hn::Eq(llr, hn::Zero(floats)), hn::CopySignToAbs(size, llr)),
          int8_steps);
    }
  }

  static HWY_INLINE Vector ceiling() {
    return hn::Set(Tag(), static_cast<Value>(is_float ? 1e30F : int8_sum_limit));
  }
  /// Takes a check's own message off a sum that is below the ceiling. A saturated sum stands for a
  /// larger one and stays whole, which lowers the error floor. A fresh frame's ceiling is zero.
  static HWY_INLINE Vector without(Vector sum, Vector own, Vector ceiling) {
    const auto is_below = hn::Lt(hn::Abs(sum), ceiling);
    if constexpr (is_float) {
      return hn::IfThenElse(is_below, hn::Sub(sum, own), sum);
    } else {
      return hn::Max(hn::IfThenElse(is_below, hn::SaturatedSub(sum, own), sum),
                     hn::Set(Tag(), -int8_sum_limit));
    }
  }

  /// A new sum, and the message to take off it next time.
  struct Added {
    Vector sum, message;
  };

  /// Bytes leave out -128, which has no opposite. Keeping only what fitted into the sum stops a
  /// saturated one from collapsing later.
  static HWY_INLINE Added add(Vector before, Vector output) {
    if constexpr (is_float) {
      return {hn::Add(before, output), output};
    } else {
      const Vector sum = hn::Max(hn::SaturatedAdd(before, output), hn::Set(Tag(), -int8_sum_limit));
      return {sum, hn::Sub(sum, before)};
    }
  }

  template <typename Rule>
  static HWY_INLINE Added add_output(Rule& rule, std::size_t edge, Vector input) {
    if constexpr (requires { rule.with_output(input); }) {
      const Vector sum = rule.with_output(input);
      return {sum, hn::Sub(sum, input)};
    } else {
      return add(input, rule.give(edge, input));
    }
  }

  /// Shows a rule the inputs of a vector of checks, and then calls finish(edge, input) for each,
  /// last to first.
  template <typename Rule, typename SumOf, typename Finish>
  static HWY_INLINE void visit_checks(Rule& rule, std::size_t degree, const SumOf& sum_of,
                                      const Value* messages, Value* inputs, Vector ceiling,
                                      const Finish& finish) {
    constexpr std::size_t lanes = LaneArray<Value>::lanes;
    rule.start();
#pragma GCC unroll 2
    for (std::size_t i = 0; i < degree; ++i) {
      const Vector input = without(sum_of(i), hn::Load(Tag(), messages + i * lanes), ceiling);
      hn::Store(input, Tag(), inputs + i * lanes);
      rule.take(i, input);
    }
    rule.turn();
#pragma GCC unroll 2
    for (std::size_t left = degree; left > 0; --left)
      finish(left - 1, hn::Load(Tag(), inputs + (left - 1) * lanes));
  }
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
