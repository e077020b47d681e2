// Highway includes this once for each target.
#if defined(FECSIM_SUMMING_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_SUMMING_LANES
#undef FECSIM_SUMMING_LANES
#else
#define FECSIM_SUMMING_LANES
#endif

#include "fecsim/codecs/ldpc/decoders/check_rules-inl.hpp"
#include "fecsim/codecs/ldpc/decoders/sum_arithmetic-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// The state of belief propagation in LLRs, for any check rule and either schedule.
template <typename Rule>
class SummingLanes {
 public:
  using Value = typename Rule::Value;

  SummingLanes(const TannerGraph& graph, const LdpcSettings& settings)
      : graph_(graph),
        settings_(settings),
        stage_(graph.columns.size()),
        sums_(stage_.size()),
        channel_(is_in_place() ? 0 : stage_.size()),
        next_sums_(is_in_place() ? 0 : stage_.size()),
        messages_(graph.rows.symbols().size()),
        inputs_(longest_word(graph.rows)),
        scratch_(longest_word(graph.rows) * Rule::scratch_per_edge) {}

  HWY_NOINLINE void put(std::size_t lane, std::span<const Llr> llrs) {
    stage_.put(lane, llrs, [](hn::Vec<StageFloats> llr) HWY_ATTR { return Sums::from_llrs(llr); });
  }

  void put(std::size_t lane, const Value* rounded) { stage_.put(lane, rounded, graph_.num_sent); }

  std::uint64_t advance(std::uint64_t fresh, std::span<std::uint64_t> signs) {
    if (fresh != 0) admit(fresh);
    if (settings_.iterations > 0) {
      const Vector ceiling = hn::IfThenZeroElse(lane_mask(Tag(), fresh), Sums::ceiling());
      is_in_place()          ? iterate<true>(ceiling)
      : settings_.is_layered ? sweep_both_ways(ceiling)
                             : iterate<false>(ceiling);
    }
    return take_lane_signs(sums_, signs);
  }

  static void keep_llrs() {}
  float llr(std::size_t bit, std::size_t lane) const {
    return sums_.data()[bit * lanes + lane] / Sums::steps;
  }
  bool is_tied(std::size_t bit, std::size_t lane) const {
    return sums_.data()[bit * lanes + lane] == 0;
  }

 private:
  using Tag = typename Rule::Tag;
  using Vector = hn::Vec<Tag>;
  using Sums = SumArithmetic<Value>;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;

  bool is_in_place() const { return settings_.is_layered && settings_.num_repeated_bits == 0; }

  void admit(std::uint64_t fresh) {
    const auto is_fresh = lane_mask(Tag(), fresh);
    Value* sums = sums_.data();
    Value* channel = is_in_place() ? nullptr : channel_.data();
    stage_.for_each_position([&](std::size_t bit, Vector llr) HWY_ATTR {
      hn::Store(hn::IfThenElse(is_fresh, llr, hn::Load(Tag(), sums + bit * lanes)), Tag(),
                sums + bit * lanes);
      if (channel != nullptr) hn::Store(llr, Tag(), channel + bit * lanes);
    });
  }

  /// Gives each bit of a check to add(edge, bit, input), which returns the message to keep.
  template <typename Add>
  static HWY_INLINE void update(Rule& rule, SparseWord bits, const Value* sums, Value* messages,
                                Value* inputs, Vector ceiling, const Add& add) {
    Sums::visit_checks(
        rule, bits.size(),
        [=](std::size_t i) HWY_ATTR { return hn::Load(Tag(), sums + bits[i].position * lanes); },
        messages, inputs, ceiling,
        [&](std::size_t i, Vector input)
            HWY_ATTR { hn::Store(add(i, bits[i].position, input), Tag(), messages + i * lanes); });
  }

  static HWY_INLINE Vector keep(Value* sum, typename Sums::Added added) {
    hn::Store(added.sum, Tag(), sum);
    return added.message;
  }
  static HWY_INLINE Vector add_to(Value* sum, Vector output) {
    return keep(sum, Sums::add(hn::Load(Tag(), sum), output));
  }

  template <bool IsLayered>
  HWY_NOINLINE void iterate(Vector ceiling) {
    Value* const sums = sums_.data();
    Value* const new_sums = IsLayered ? sums : next_sums_.data();
    Value* const inputs = inputs_.data();
    Value* messages = messages_.data();
    if (!IsLayered) std::copy_n(channel_.data(), stage_.size() * lanes, new_sums);
    Rule rule(settings_, scratch_.data());
    for (std::size_t row = 0, num_rows = graph_.rows.size(); row < num_rows; ++row) {
      const SparseWord bits = graph_.rows[row];
      update(rule, bits, sums, messages, inputs, ceiling,
             [&rule, new_sums](std::size_t edge, std::size_t bit, Vector input) HWY_ATTR {
               Value* sum = new_sums + bit * lanes;
               return IsLayered ? keep(sum, Sums::add_output(rule, edge, input))
                                : add_to(sum, rule.give(edge, input));
             });
      messages += bits.size() * lanes;
    }
    if (!IsLayered) std::swap(sums_, next_sums_);
  }

  /// On the way forward, a repeated bit's message stays what it was.
  HWY_NOINLINE void sweep_both_ways(Vector ceiling) {
    Value* const sums = sums_.data();
    Value* const new_sums = next_sums_.data();
    const std::size_t repeated = settings_.num_repeated_bits;
    const std::size_t num_rows = graph_.rows.size();
    std::copy_n(channel_.data(), repeated * lanes, new_sums);
    Rule rule(settings_, scratch_.data());
    for (std::size_t step = 0; step < 2 * num_rows; ++step) {
      const bool is_forward = step < num_rows;
      const std::size_t row = is_forward ? step : 2 * num_rows - 1 - step;
      update(rule, graph_.rows[row], sums, messages_.data() + graph_.rows.starts()[row] * lanes,
             inputs_.data(), is_forward ? ceiling : Sums::ceiling(),
             [&](std::size_t edge, std::size_t bit, Vector input) HWY_ATTR {
               const Vector output = rule.give(edge, input);
               if (bit >= repeated) return keep(sums + bit * lanes, Sums::add(input, output));
               if (is_forward) return hn::Sub(hn::Load(Tag(), sums + bit * lanes), input);
               return add_to(new_sums + bit * lanes, output);
             });
    }
    std::copy_n(new_sums, repeated * lanes, sums);
  }

  const TannerGraph& graph_;
  const LdpcSettings settings_;
  FrameStage<Value> stage_;
  LaneArray<Value> sums_;                 // by bit: the channel's LLR plus all messages
  LaneArray<Value> channel_, next_sums_;  // unless all sums change in place
  LaneArray<Value> messages_;             // by edge: from check to bit
  LaneArray<Value> inputs_, scratch_;     // of one check
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
