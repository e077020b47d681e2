#include <cmath>
#include <utility>

#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/conv/tail_biting_search.hpp"
#include "fecsim/codecs/conv/viterbi.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/checkpoint.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/conv/viterbi_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/soft/frame_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// A path costs the sizes of the LLRs that it contradicts. Costs are even, which leaves their last
/// bit to settle a tie. Any state is reached from any other within memory steps, which bounds the
/// spread of the costs.
class Viterbi final : public Decoder {
 public:
  Viterbi(const CodeInfo& code, const Trellis& trellis, const ConvolutionalEncoder& encoder,
          std::optional<std::uint32_t> traceback)
      : code_(code),
        trellis_(trellis),
        encoder_(encoder),
        num_steps_(trellis.num_steps(code.k)),
        groups_((trellis.num_states() + 15) / 16),
        stage_(std::min<std::size_t>(code.n, FrameStage<Cost>::cached_size)),
        inputs_(code.n),
        branch_costs_(std::size_t{1} << trellis.generators.size()),
        costs_(trellis.num_states()),
        next_costs_(trellis.num_states()),
        choices_(num_steps_ * groups_),
        slices_(num_steps_),
        messages_(code.k),
        traceback_(traceback.value_or(0)),
        fixed_bits_(traceback ? std::min<std::size_t>(code.k, num_steps_ - 1 - *traceback) : 0) {
    for (std::uint32_t bits = 0; bits < 2 * trellis.num_states(); ++bits) {
      label_places_.push_back(trellis.label(bits) * lanes);
    }
    has_butterflies_ =
        trellis.memory > 4 && std::ranges::all_of(trellis.generators, [&](std::uint32_t taps) {
          return (taps & 1) == (taps >> trellis.memory & 1);
        });
    for (std::size_t step = 0; step < trellis.sent.size(); ++step) {
      tie_breakers_.push_back(trellis.tie_breaker(step).value_or(UINT32_MAX));
    }
  }

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, 1, llr_storage_);
    for (std::size_t first = 0; first < batch.words.size(); first += lanes) {
      const std::size_t count = std::min(lanes, batch.words.size() - first);
      receive(llrs.subspan(first * code_.n, count * code_.n));
      if (bites_tail()) {
        find_tail_biting_paths(count);
      } else {
        start_in(hn::Zero(Tag()));
        fixed_bits_.empty() ? sweep() : sweep<true>();
        trace_back(trellis_.termination == Termination::zero ? hn::Zero(Tag()) : cheapest_state());
      }
      take_messages();
      for (std::size_t lane = 0; lane < count; ++lane)
        encoder_.deliver(messages_.word(lane), batch, first + lane);
    }
  }

 private:
  using Cost = std::int16_t;
  using Tag = LaneArray<Cost>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t lanes = LaneArray<Cost>::lanes;
  static constexpr Cost max_spread = 16000;
  static constexpr float max_llr = 100;

  static float largest_size(std::span<const Llr> llrs) {
    const hn::ScalableTag<float> floats;
    const auto size_at = [&](std::size_t i) HWY_ATTR {
      return hn::Abs(hn::LoadU(floats, reinterpret_cast<const float*>(llrs.data()) + i));
    };
    auto largest = hn::Set(floats, 1e-30F);
    std::size_t i = 0;
    for (const std::size_t step = hn::Lanes(floats); i + 2 * step <= llrs.size(); i += 2 * step)
      largest = hn::Max(largest, hn::Max(size_at(i), size_at(i + step)));
    for (; i < llrs.size(); ++i)
      largest = hn::Max(largest, hn::Set(floats, std::abs(llrs[i].value)));
    return std::min(hn::GetLane(hn::MaxOfLanes(floats, largest)), max_llr);
  }

  void receive(std::span<const Llr> frames) {
    const std::size_t n = code_.n;
    const std::size_t num_frames = frames.size() / n;
    const std::size_t steps = max_spread / 2 / ((trellis_.memory + 1) * trellis_.generators.size());
    std::array<float, lanes> scales{};
    for (std::size_t lane = 0; lane < num_frames; ++lane)
      scales[lane] = static_cast<float>(steps) / largest_size(frames.subspan(lane * n, n));
    const auto put_all = [&](std::size_t first, std::size_t count) HWY_ATTR {
      for (std::size_t lane = 0; lane < num_frames; ++lane)
        stage(lane, frames.subspan(lane * n + first, count), scales[lane]);
    };
    Cost* inputs = inputs_.data();
    stage_.pass(n, put_all, [&](std::size_t bit, Vector input) HWY_ATTR {
      hn::Store(input, Tag(), inputs + bit * lanes);
    });
  }

  /// An input is twice the size of its LLR, plus the hard decision.
  void stage(std::size_t lane, std::span<const Llr> llrs, float scale) {
    using Floats = StageFloats;
    stage_.put(lane, llrs, [scale](hn::Vec<Floats> llr) HWY_ATTR {
      const Floats floats;
      const hn::RebindToSigned<Floats> integers;
      const auto scaled =
          hn::Mul(hn::Min(hn::Abs(llr), hn::Set(floats, max_llr)), hn::Set(floats, scale));
      const auto size = hn::ConvertTo(integers, hn::Add(scaled, hn::Set(floats, 0.5F)));
      return hn::DemoteTo(
          hn::Rebind<Cost, Floats>(),
          hn::Sub(hn::Add(size, size), hn::ShiftRight<31>(hn::BitCast(integers, llr))));
    });
  }

  /// Fills in the cost of each label, less that of state 0, and gives the next step's inputs.
  HWY_INLINE const Cost* price_branches(std::size_t phase, const Cost* input) {
    const Tag tag;
    Cost* table = branch_costs_.data();
    hn::Store(hn::Neg(hn::Load(tag, costs_.data())), tag, table);
    for (std::size_t j = 0; j < trellis_.generators.size(); ++j) {
      Vector if_zero = hn::Zero(tag);
      Vector if_one = if_zero;
      if ((trellis_.sent[phase] >> j & 1) != 0) {
        const Vector value = hn::Load(tag, input);
        const Vector one = hn::Set(tag, 1);
        const Vector cost = j == tie_breakers_[phase] ? hn::Or(value, one) : hn::AndNot(one, value);
        if_zero = hn::IfThenElseZero(hn::TestBit(value, one), cost);
        if_one = hn::Xor(if_zero, cost);
        input += lanes;
      }
      for (std::size_t i = 0; i < lanes << j; i += lanes) {
        const Vector earlier = hn::Load(tag, table + i);
        hn::Store(hn::Add(earlier, if_zero), tag, table + i);
        hn::Store(hn::Add(earlier, if_one), tag, table + i + (lanes << j));
      }
    }
    return input;
  }

  /// Gives the cost of the survivor. Bit s mod 16 of a choice is the oldest input of the path that
  /// survives in state s, and states must come from the last to the first.
  static HWY_INLINE Vector select(Vector even, Vector odd, [[maybe_unused]] std::size_t bit,
                                  Vector& choice) {
    const Tag tag;
#if HWY_TARGET == HWY_AVX3
    choice = hn::IfThenElse(hn::Lt(odd, even),
                            hn::Add(choice, hn::Set(tag, static_cast<Cost>(1U << bit))), choice);
#else
    choice = hn::Sub(hn::Add(choice, choice), hn::VecFromMask(tag, hn::Lt(odd, even)));
#endif
    return hn::And(hn::Min(even, odd), hn::Set(tag, -2));
  }

  /// Add, compare, select, for states s and s + states / 2 at once. They are entered from the same
  /// two states, by the same two labels crosswise.
  HWY_INLINE void advance_butterflies(Cost* choices) {
    const Tag tag;
    const Cost* table = branch_costs_.data();
    const std::size_t half = trellis_.num_states() / 2;
    const std::uint32_t* places = label_places_.data();
    const Cost* costs = costs_.data();
    Cost* low = next_costs_.data();
    for (std::size_t first = 0; first < half; first += 16) {
      Cost* const high = low + half * lanes;
      Vector low_choice = hn::Zero(tag);
      Vector high_choice = low_choice;
#pragma GCC unroll 16
      for (std::size_t left = 16; left > 0; --left) {
        const std::size_t i = left - 1;
        const Vector even = hn::Load(tag, costs + 2 * i * lanes);
        const Vector odd = hn::Load(tag, costs + (2 * i + 1) * lanes);
        const Vector a = hn::Load(tag, table + places[2 * i]);
        const Vector b = hn::Load(tag, table + places[2 * i + 1]);
        const Vector to_low = select(hn::Add(even, a), hn::Add(odd, b), i, low_choice);
        const Vector to_high = select(hn::Add(even, b), hn::Add(odd, a), i, high_choice);
        hn::Store(to_low, tag, low + i * lanes);
        hn::Store(to_high, tag, high + i * lanes);
      }
      hn::Store(low_choice, tag, choices + first / 16 * lanes);
      hn::Store(high_choice, tag, choices + (first + half) / 16 * lanes);
      places += 32;
      costs += 32 * lanes;
      low += 16 * lanes;
    }
    std::swap(costs_, next_costs_);
  }

  /// The same for any code, `Count` states at a time.
  template <std::size_t Count>
  HWY_INLINE void advance(Cost* choices) {
    const Tag tag;
    const Cost* table = branch_costs_.data();
    Cost* next = next_costs_.data();
    const std::uint32_t* places = label_places_.data();
    const Cost* const costs = costs_.data();
    const std::size_t num_states = trellis_.num_states();
    for (std::size_t first = 0; first < num_states; first += Count, choices += lanes) {
      Vector choice = hn::Zero(tag);
#pragma GCC unroll 16
      for (std::size_t left = Count; left > 0; --left) {
        const std::size_t i = left - 1;
        const std::size_t state = first + i;
        const Cost* before =
            costs + (Count == 16 && num_states > 16 ? (2 * first & (num_states - 1)) + 2 * i
                                                    : 2 * i % Count) *
                        lanes;
        const Vector even =
            hn::Add(hn::Load(tag, before), hn::Load(tag, table + places[2 * state]));
        const Vector odd =
            hn::Add(hn::Load(tag, before + lanes), hn::Load(tag, table + places[2 * state + 1]));
        hn::Store(select(even, odd, i, choice), tag, next + state * lanes);
      }
      hn::Store(choice, tag, choices);
    }
    std::swap(costs_, next_costs_);
  }

  bool bites_tail() const {
    return trellis_.termination == Termination::tail_biting;
  }

  void start_in(Vector start) {
    const Tag tag;
    for (std::size_t state = 0; state < trellis_.num_states(); ++state) {
      hn::Store(hn::IfThenZeroElse(hn::Eq(start, hn::Set(tag, static_cast<Cost>(state))),
                                   hn::Set(tag, max_spread)),
                tag, costs_.data() + state * lanes);
    }
    taken_off_.fill(0);
  }

  std::int64_t whole_cost(std::size_t state, std::size_t lane) const {
    return taken_off_[lane] + costs_.data()[state * lanes + lane];
  }
  const std::vector<std::int64_t>& whole_costs(std::size_t lane) {
    whole_costs_.resize(trellis_.num_states());
    for (std::size_t state = 0; state < whole_costs_.size(); ++state)
      whole_costs_[state] = whole_cost(state, lane);
    return whole_costs_;
  }

  void find_tail_biting_paths(std::size_t count) {
    const Tag tag;
    std::fill_n(costs_.data(), trellis_.num_states() * lanes, 0);
    taken_off_.fill(0);
    sweep();
    for (std::size_t lane = 0; lane < count; ++lane)
      searches_[lane].take_first_round(whole_costs(lane));
    sweep();
    HWY_ALIGN std::array<Cost, lanes> starts;
    hn::Store(trace_back(cheapest_state()), tag, starts.data());
    for (std::size_t lane = 0; lane < count; ++lane)
      searches_[lane].take_second_round(whole_costs(lane), starts[lane]);
    std::vector<Limb> best(num_steps_);
    for (bool goes_on = true; std::exchange(goes_on, false);) {
      const Vector start = hn::Load(tag, starts.data());
      start_in(start);
      sweep();
      Limb improved = 0;
      for (std::size_t lane = 0; lane < count; ++lane) {
        TailBitingSearch& search = searches_[lane];
        if (search.candidate() && search.take_trial(whole_cost(starts[lane], lane)))
          improved |= Limb{1} << lane;
        starts[lane] = static_cast<Cost>(search.candidate().value_or(0));
        goes_on |= search.candidate().has_value();
      }
      if (improved == 0) continue;
      trace_back(start);
      for (std::size_t step = 0; step < num_steps_; ++step)
        best[step] ^= (best[step] ^ slices_[step]) & improved;
    }
    slices_ = std::move(best);
  }

  /// A call in the loop would cost the usual decoder its registers.
  template <bool FixesBits = false>
  void sweep() {
    checkpoint(num_steps_ * trellis_.num_states());
    const Cost* input = inputs_.data();
    for (std::size_t step = 0, phase = 0; step < num_steps_; ++step) {
      for (std::size_t lane = 0; bites_tail() && lane < lanes; ++lane)
        taken_off_[lane] += costs_.data()[lane];
      input = price_branches(phase, input);
      phase = phase + 1 < tie_breakers_.size() ? phase + 1 : 0;
      Cost* choices = choices_.data() + step * groups_ * lanes;
      if (has_butterflies_) {
        advance_butterflies(choices);
      } else if (trellis_.memory >= 4) {
        advance<16>(choices);
      } else {
        trellis_.memory == 3 ? advance<8>(choices) : advance<4>(choices);
      }
      if (FixesBits && step - traceback_ < fixed_bits_.size()) fix_bit(step - traceback_);
    }
  }

  Vector cheapest_state() const {
    const Tag tag;
    Vector best = hn::Zero(tag);
    Vector least = hn::Load(tag, costs_.data());
    for (std::size_t state = 1; state < trellis_.num_states(); ++state) {
      const Vector cost = hn::Load(tag, costs_.data() + state * lanes);
      best = hn::IfThenElse(hn::Lt(cost, least), hn::Set(tag, static_cast<Cost>(state)), best);
      least = hn::Min(least, cost);
    }
    return best;
  }

  /// From what entered the register. A tail-biting frame's last inputs stand before its first.
  void take_messages() {
    const std::span<Limb> inputs = std::span(slices_).first(code_.k);
    if (!trellis_.is_recursive) return take_messages(inputs);
    std::vector<Limb> message(code_.k);
    for (unsigned delay = 0; delay <= trellis_.memory; ++delay) {
      if ((trellis_.input_taps() >> (trellis_.memory - delay) & 1) == 0) continue;
      for (std::size_t bit = bites_tail() ? 0 : delay; bit < code_.k; ++bit)
        message[bit] ^= inputs[bit >= delay ? bit - delay : bit + code_.k - delay];
    }
    take_messages(message);
  }

  void take_messages(std::span<Limb> message) {
    std::ranges::copy(fixed_bits_, message.begin());
    messages_.set_slices(message);
  }

  static HWY_INLINE auto has(Vector value, unsigned bit) {
    return hn::TestBit(value, hn::Set(Tag(), static_cast<Cost>(1U << bit)));
  }

  /// The register at a step, on the path that survives in the state after it.
  HWY_INLINE Vector register_at(std::size_t step, Vector state) const {
    const Tag tag;
    const Cost* choices = choices_.data() + step * groups_ * lanes;
    Vector choice = hn::Load(tag, choices);
    for (std::size_t group = 1; group < groups_; ++group) {
      const auto is_in_group =
          hn::Eq(hn::ShiftRight<4>(state), hn::Set(tag, static_cast<Cost>(group)));
      choice = hn::IfThenElse(is_in_group, hn::Load(tag, choices + group * lanes), choice);
    }
    choice = hn::IfThenElse(has(state, 3), hn::ShiftRight<8>(choice), choice);
    choice = hn::IfThenElse(has(state, 2), hn::ShiftRight<4>(choice), choice);
    choice = hn::IfThenElse(has(state, 1), hn::ShiftRight<2>(choice), choice);
    choice = hn::IfThenElse(has(state, 0), hn::ShiftRight<1>(choice), choice);
    return hn::Or(hn::Add(state, state), hn::And(choice, hn::Set(tag, 1)));
  }

  HWY_INLINE Vector state_before(std::size_t step, Vector state) const {
    return hn::And(register_at(step, state),
                   hn::Set(Tag(), static_cast<Cost>(trellis_.num_states() - 1)));
  }

  /// Gives the state that the path starts in.
  Vector trace_back(Vector state) {
    for (std::size_t step = num_steps_; step-- > 0;) {
      slices_[step] = mask_bits(Tag(), has(state, trellis_.memory - 1));
      state = state_before(step, state);
    }
    return state;
  }

  HWY_NOINLINE void fix_bit(std::size_t bit) {
    checkpoint(traceback_ * groups_);
    Vector state = cheapest_state();
    for (std::size_t step = bit + traceback_; step > bit; --step) state = state_before(step, state);
    const Vector bits = register_at(bit, state);
    fixed_bits_[bit] = 0;
    for (unsigned tap = 0; tap <= trellis_.memory; ++tap) {
      if ((trellis_.input_taps() >> tap & 1) != 0)
        fixed_bits_[bit] ^= mask_bits(Tag(), has(bits, tap));
    }
  }

  const CodeInfo& code_;
  const Trellis& trellis_;
  const ConvolutionalEncoder& encoder_;
  std::size_t num_steps_;
  std::size_t groups_;  // of 16 states
  bool has_butterflies_ = false;
  std::vector<std::uint32_t> label_places_;  // by register: where its branch cost is
  std::vector<unsigned> tie_breakers_;       // by step of the period
  FrameStage<Cost> stage_;
  LaneArray<Cost> inputs_, branch_costs_, costs_, next_costs_, choices_;
  std::vector<Limb> slices_;
  BitSlices messages_;
  std::size_t traceback_;
  std::vector<Limb> fixed_bits_;  // of the message, by slices: those that are fixed before the end
  // For tail-biting codes alone.
  std::array<std::int64_t, lanes> taken_off_{};  // from all costs since the start
  std::vector<std::int64_t> whole_costs_;
  std::array<TailBitingSearch, lanes> searches_;
  std::vector<Llr> llr_storage_;
};

Decoder* new_viterbi_kernel(const CodeInfo& code, const Trellis& trellis,
                            const ConvolutionalEncoder& encoder,
                            std::optional<std::uint32_t> traceback) {
  return new Viterbi(code, trellis, encoder, traceback);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_viterbi_kernel);

std::unique_ptr<Decoder> make_viterbi_decoder(const CodeInfo& code, const Trellis& trellis,
                                              const ConvolutionalEncoder& encoder,
                                              std::optional<std::uint32_t> traceback) {
  return std::unique_ptr<Decoder>(
      HWY_DYNAMIC_DISPATCH(new_viterbi_kernel)(code, trellis, encoder, traceback));
}

}  // namespace fecsim
#endif
