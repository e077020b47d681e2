#include "fecsim/codecs/trellis/siso.hpp"
#include "fecsim/core/checkpoint.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/trellis/siso_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/trellis/trellis_shapes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// The forward pass keeps the metrics at the start of each window. The backward pass works out a
/// window's others again, which is exact and keeps them in the cache.
template <typename Value, SisoRule Rule, typename Shape>
class SisoKernel final : public Siso<Value> {
 public:
  explicit SisoKernel(const Trellis& trellis)
      : shape_(trellis),
        termination_(trellis.termination),
        window_(window * trellis.num_states()),
        posteriors_(window),
        scratch_(6 * trellis.num_states() + (std::size_t{1} << trellis.generators.size())) {}

  std::size_t lanes() const override { return num_lanes; }

  void run(const Value* llrs, std::span<const std::uint32_t> places,
           std::span<const std::uint32_t> wanted, const typename Siso<Value>::Take& take) override {
    const std::size_t steps = places.size() / shape_.outputs();
    const std::size_t stride = shape_.states() * num_lanes;
    const std::size_t last = (steps - 1) / window;
    if (num_starts_ < last + 2)
      starts_ = LaneArray<Value>((num_starts_ = last + 2) * shape_.states());
    Value* const starts = starts_.data();
    Value* const end = starts + (last + 1) * stride;
    fill_edge(starts, termination_ != Termination::tail_biting);
    const auto places_at = [&](std::size_t step) { return &places[step * shape_.outputs()]; };
    for (std::size_t i = 0; i < last; ++i) {
      sweep_forward<false>({llrs, places_at(i * window), window,
                            places_at(std::min((i + 1) * window, steps - window))},
                           starts + i * stride, starts + (i + 1) * stride);
    }
    Kept kept{window_.data(), static_cast<std::ptrdiff_t>(stride)};
    for (std::size_t i = last + 1; i-- > 0;) {
      const std::size_t first = i * window;
      const auto places_before = [&](std::size_t windows) {
        return places_at(first - std::min(i, windows) * window);
      };
      const Stretch stretch{llrs, places_at(first), std::min(window, steps - first),
                            places_before(overlaps ? 2 : 1), &wanted[first]};
      if (!overlaps || i + 1 >= last)
        sweep_forward<true>(stretch, starts + i * stride, i == last ? end : nullptr);
      if (i == last) turn_round(end);
      if (overlaps && i > 0 && i < last) {
        sweep_backward<overlaps>(stretch, kept, end, starts + (i - 1) * stride);
        kept = {kept.at(window - 1), -kept.stride};
      } else {
        sweep_backward<false>(stretch, kept, end, nullptr);
      }
      take(first, stretch.steps, posteriors_.data());
      checkpoint(4 * window * shape_.states());
    }
  }

 private:
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  using Metrics = Vectors<Value, Shape::fixed_states>;
  using Branches = Vectors<Value, Shape::fixed_labels>;
  static constexpr bool is_float = std::is_same_v<Value, float>;
  static constexpr std::size_t num_lanes = LaneArray<Value>::lanes;
  static constexpr std::size_t window = 32;
  // Steps between normalisations. With two outputs, integers have room for more.
  static constexpr std::size_t period = !is_float && Shape::fixed_states != 0 ? 8 : 4;
  // Storing the forward metrics takes longer than working them out. With registers for both, the
  // backward sweep over one window hides that of the window before.
  static constexpr bool overlaps = HWY_TARGET == HWY_AVX3 && Shape::fixed_states == 8;
  static constexpr Value impossible = is_float ? -1e6 : -8000;

  struct Stretch {
    const Value* llrs;
    const std::uint32_t* places;
    std::size_t steps;
    const std::uint32_t* coming;  // the places of a stretch to come
    const std::uint32_t* wanted = nullptr;
  };

  /// Where the forward metrics of a window lie.
  struct Kept {
    Value* at(std::size_t step) const { return first + static_cast<std::ptrdiff_t>(step) * stride; }

    Value* first;
    std::ptrdiff_t stride;
  };

  HWY_INLINE void prefetch(const Stretch& stretch, std::size_t step) const {
    for (std::size_t j = 0; j < 2; ++j)
      hwy::Prefetch(stretch.llrs +
                    std::size_t{stretch.coming[step * shape_.outputs() + j]} * num_lanes);
  }

  static HWY_INLINE Vector combine(Vector a, Vector b) {
    const Tag tag;
    const Vector larger = hn::Max(a, b);
    if constexpr (Rule != SisoRule::log_map) {
      return larger;
    } else if constexpr (is_float) {
      const Vector odds = exp_of_minus(tag, hn::Min(hn::Abs(hn::Sub(a, b)), hn::Set(tag, 30)));
      // ln(1 + x) on [0, 1] to 1e-5: Abramowitz and Stegun, 4.1.43
      return hn::Add(larger, hn::Mul(odds, horner(tag, odds, 0.99949556F, -0.49190896F, 0.28947478F,
                                                  -0.13606275F, 0.03215845F)));
    } else {  // a straight line in its place
      const Vector rest = hn::Sub(hn::Set(tag, 21), hn::SaturatedSub(larger, hn::Min(a, b)));
      return hn::Add(larger, hn::ShiftRight<2>(hn::Max(rest, hn::Zero(tag))));
    }
  }

  Value* scratch(std::size_t part) const {
    return scratch_.data() + part * shape_.states() * num_lanes;
  }

  template <typename From, typename To>
  HWY_INLINE void copy(const From& from, To& to) const {
    shape_.for_each_state([&](std::size_t state) HWY_ATTR { to.set(state, from[state]); });
  }

  void fill_edge(Value* metrics, bool is_at_zero) const {
    std::fill_n(metrics, shape_.states() * num_lanes, is_at_zero ? impossible : Value());
    std::fill_n(metrics, num_lanes, Value());
  }

  /// From the last forward metrics to the first backward ones. SOVA's are gaps to the winner.
  void turn_round(Value* end) const {
    if (Rule != SisoRule::sova || termination_ == Termination::zero)
      return fill_edge(end, termination_ == Termination::zero);
    Vectors<Value, 0> metrics(end);
    take_off_best(metrics);
  }

  template <typename Any>
  HWY_INLINE void take_off_best(Any& metrics) const {
    Vector best = metrics[0];
    shape_.for_each_state([&](std::size_t state)
                              HWY_ATTR { best = hn::Max(best, metrics[state]); });
    shape_.for_each_state([&](std::size_t state)
                              HWY_ATTR { metrics.set(state, hn::Sub(metrics[state], best)); });
  }

  /// Integers are exact, so any state may serve as the zero. Floats must round alike for every
  /// codeword.
  HWY_INLINE void normalise(Metrics& metrics) const {
    if constexpr (is_float) {
      take_off_best(metrics);
    } else {
      const Vector first = metrics[0];
      shape_.for_each_state([&](std::size_t state)
                                HWY_ATTR { metrics.set(state, hn::Sub(metrics[state], first)); });
    }
  }

  /// By label: +-LLR / 2 for each output, or in integers, which need no symmetry, LLR and 0.
  HWY_INLINE void price_branches(const Stretch& stretch, std::size_t step, Branches& prices) const {
    const Tag tag;
    prices.set(0, hn::Zero(tag));
    const std::size_t outputs = shape_.outputs();
#pragma GCC unroll 2
    for (std::size_t j = 0; j < outputs; ++j) {
      Vector llr = hn::LoadU(
          tag, stretch.llrs + std::size_t{stretch.places[step * outputs + j]} * num_lanes);
      if constexpr (is_float) llr = hn::Mul(llr, hn::Set(tag, 0.5F));
      const std::size_t count = std::size_t{1} << j;
#pragma GCC unroll 2
      for (std::size_t label = 0; label < count; ++label) {
        const Vector earlier = prices[label];
        prices.set(label + count, is_float ? hn::Sub(earlier, llr) : earlier);
        prices.set(label, hn::Add(earlier, llr));
      }
    }
  }

  template <typename Any>
  HWY_INLINE Vector entering(const Any& metrics, const Branches& prices, std::size_t branch) const {
    return hn::Add(metrics[branch & (shape_.states() - 1)], prices[shape_.label(branch)]);
  }

  HWY_INLINE void step_forward(const Stretch& stretch, std::size_t step, Metrics& metrics,
                               Metrics& next, Branches& prices) const {
    price_branches(stretch, step, prices);
    shape_.for_each_butterfly([&](std::size_t low) HWY_ATTR {
      for (const std::size_t state : {low, low + shape_.states() / 2})
        next.set(state, combine(entering(metrics, prices, 2 * state),
                                entering(metrics, prices, 2 * state + 1)));
    });
    metrics.take(next);
  }

  template <bool Keeps>
  HWY_NOINLINE void sweep_forward(Stretch stretch, Value* start, Value* end) const {
    Metrics metrics(scratch(0));
    Metrics next(scratch(1));
    Branches prices(scratch(6));
    copy(Vectors<Value, 0>(start), metrics);
    Value* kept = window_.data();
    for (std::size_t step = 0; step < stretch.steps; ++step, kept += shape_.states() * num_lanes) {
      if (Vectors<Value, 0> place(kept); Keeps) copy(metrics, place);
      if constexpr (!Keeps) prefetch(stretch, step);
      step_forward(stretch, step, metrics, next, prices);
      if (step % period == period - 1) normalise(metrics);
    }
    if (Vectors<Value, 0> place(end); end != nullptr) copy(metrics, place);
  }

  /// SOVA's worth of each branch: a survivor keeps that of its end, and a loser counts only where
  /// it merges with the winner.
  HWY_INLINE void rate_branches(const Vectors<Value, 0>& forward, const Branches& prices,
                                const Metrics& after, Vectors<Value, 0>& worths) const {
    const Vector none = hn::Set(Tag(), impossible);
    shape_.for_each_state([&](std::size_t state) HWY_ATTR {
      const Vector even = entering(forward, prices, 2 * state);
      const Vector odd = entering(forward, prices, 2 * state + 1);
      const Vector best = hn::Max(even, odd);
      const auto is_winner = hn::Eq(after[state], hn::Zero(Tag()));
      for (std::size_t i = 0; i < 2; ++i) {
        const Vector gap = hn::Sub(i == 0 ? even : odd, best);
        worths.set(2 * state + i,
                   hn::IfThenElse(hn::Eq(gap, hn::Zero(Tag())), after[state],
                                  hn::IfThenElse(is_winner, hn::Max(gap, none), none)));
      }
    });
  }

  /// Adding a codeword changes the numbers of the states by an XOR, which this tree does not
  /// notice.
  HWY_INLINE Vector combine_all(Vectors<Value, 0>& terms) const {
    for (std::size_t half = shape_.states() / 2; half > 0; half /= 2) {
      for (std::size_t i = 0; i < half; ++i) terms.set(i, combine(terms[i], terms[i + half]));
    }
    return terms[0];
  }

  /// If it overlaps, each step's forward metrics give way to some of the window before, whose first
  /// are at `start`. They end up in reverse order.
  template <bool Overlaps>
  HWY_NOINLINE void sweep_backward(Stretch stretch, Kept kept, Value* edge, Value* start) const {
    Metrics metrics(scratch(0));
    Metrics next(scratch(1));
    Branches prices(scratch(6));
    Vectors<Value, 0> worths(scratch(2)), zeros(scratch(4)), ones(scratch(5)), ends(edge);
    copy(ends, metrics);
    Metrics earlier(nullptr);
    if constexpr (Overlaps) copy(Vectors<Value, 0>(start), earlier);
    Value* const posteriors = posteriors_.data();
    for (std::size_t step = stretch.steps; step-- > 0;) {
      Vectors<Value, 0> forward(kept.at(step));
      price_branches(stretch, step, prices);
      prefetch(stretch, step);
      hwy::Prefetch(stretch.llrs + std::size_t{stretch.wanted[step]} * num_lanes);
      if constexpr (Rule == SisoRule::sova) rate_branches(forward, prices, metrics, worths);
      const auto leaving = [&](std::size_t branch) HWY_ATTR {
        if constexpr (Rule == SisoRule::sova) return worths[branch];
        return hn::Add(metrics[branch / 2], prices[shape_.label(branch)]);
      };
      Vector if_zero = hn::Zero(Tag());
      Vector if_one = if_zero;
      shape_.for_each_state([&](std::size_t state) HWY_ATTR {
        Vector zero = leaving(shape_.branch_of_zero(state));
        Vector one = leaving(shape_.branch_of_zero(state) ^ shape_.states());
        next.set(state, combine(zero, one));
        if constexpr (Rule != SisoRule::sova) {
          zero = hn::Add(zero, forward[state]);
          one = hn::Add(one, forward[state]);
        }
        if constexpr (Rule == SisoRule::log_map) {
          zeros.set(state, zero);
          ones.set(state, one);
        } else {
          if_zero = state == 0 ? zero : hn::Max(if_zero, zero);
          if_one = state == 0 ? one : hn::Max(if_one, one);
        }
      });
      if constexpr (Rule == SisoRule::log_map) {
        if_zero = combine_all(zeros);
        if_one = combine_all(ones);
      }
      hn::StoreU(hn::Sub(if_zero, if_one), Tag(), posteriors + step * num_lanes);
      metrics.take(next);
      if constexpr (Overlaps) {
        copy(earlier, forward);
        const Stretch before{stretch.llrs, stretch.places - window * shape_.outputs(), window,
                             nullptr};
        step_forward(before, window - 1 - step, earlier, next, prices);
      }
      if (Rule == SisoRule::sova || step % period != 0) continue;
      normalise(metrics);
      if constexpr (Overlaps) normalise(earlier);
    }
    copy(metrics, ends);
  }

  Shape shape_;
  Termination termination_;
  LaneArray<Value> window_, posteriors_, scratch_, starts_{0};
  std::size_t num_starts_ = 0;
};

template <typename Value>
Siso<Value>* new_siso(const Trellis& trellis, SisoRule rule) {
  if (rule == SisoRule::log_map) return new SisoKernel<Value, SisoRule::log_map, AnyShape>(trellis);
  if (rule == SisoRule::sova) return new SisoKernel<Value, SisoRule::sova, AnyShape>(trellis);
  if (LteShape::fits(trellis))
    return new SisoKernel<Value, SisoRule::max_log_map, LteShape>(trellis);
  if (CcsdsShape::fits(trellis))
    return new SisoKernel<Value, SisoRule::max_log_map, CcsdsShape>(trellis);
  return new SisoKernel<Value, SisoRule::max_log_map, AnyShape>(trellis);
}

Siso<float>* new_float_siso_kernel(const Trellis& trellis, SisoRule rule) {
  return new_siso<float>(trellis, rule);
}

Siso<std::int16_t>* new_int16_siso_kernel(const Trellis& trellis, SisoRule rule) {
  return new_siso<std::int16_t>(trellis, rule);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_float_siso_kernel);
HWY_EXPORT(new_int16_siso_kernel);

std::unique_ptr<Siso<float>> make_siso(const Trellis& trellis, SisoRule rule, float /*type*/) {
  return std::unique_ptr<Siso<float>>(HWY_DYNAMIC_DISPATCH(new_float_siso_kernel)(trellis, rule));
}

std::unique_ptr<Siso<std::int16_t>> make_siso(const Trellis& trellis, SisoRule rule,
                                              std::int16_t /*type*/) {
  return std::unique_ptr<Siso<std::int16_t>>(
      HWY_DYNAMIC_DISPATCH(new_int16_siso_kernel)(trellis, rule));
}

}  // namespace fecsim
#endif
