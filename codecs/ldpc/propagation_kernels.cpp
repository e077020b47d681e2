#include <bit>

#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/algebra/word_forms.hpp"
#include "fecsim/codecs/ldpc/propagation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/ldpc/propagation_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/ldpc/check_rules-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// A lane takes the next frame as soon as its own has ended, so that none waits for the slowest.
template <typename Rule>
class Propagation final : public Decoder {
 public:
  Propagation(const TannerGraph& graph, const LdpcSettings& settings)
      : graph_(graph),
        settings_(settings),
        stage_(graph.columns.size()),
        sums_(stage_.size()),
        channel_(settings.is_layered ? 0 : stage_.size()),
        next_sums_(settings.is_layered ? 0 : stage_.size()),
        messages_(graph.rows.symbols().size()),
        inputs_(longest_row(graph)),
        scratch_(longest_row(graph) * Rule::scratch_per_edge),
        signs_(graph.columns.size()),
        decisions_(graph.num_sent) {}

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, assumed_llr, llr_storage_);
    batch.verdicts.iterations.resize(batch.words.size());
    std::size_t next_frame = 0;
    std::uint64_t busy = 0;
    for (std::uint64_t round = 0; busy != 0 || next_frame < batch.words.size(); ++round) {
      std::uint64_t fresh = 0;
      for (std::uint64_t idle = all_lanes & ~busy; idle != 0 && next_frame < batch.words.size();
           idle &= idle - 1) {
        const int lane = std::countr_zero(idle);
        stage(lane, llrs.subspan(next_frame * graph_.num_sent, graph_.num_sent));
        frames_[lane] = next_frame++;
        first_rounds_[lane] = round;
        fresh |= std::uint64_t{1} << lane;
      }
      busy |= fresh;
      if (fresh != 0) admit(fresh);
      if (settings_.iterations > 0)
        settings_.is_layered ? iterate<true>(fresh) : iterate<false>(fresh);
      busy &= ~release(busy, round, batch);
    }
  }

 private:
  using Value = typename Rule::Value;
  using Tag = typename Rule::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr bool is_float = std::is_same_v<Value, float>;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;
  static constexpr std::uint64_t all_lanes = ~std::uint64_t{0} >> (64 - lanes);

  static std::size_t longest_row(const TannerGraph& graph) {
    std::size_t longest = 0;
    for (std::size_t row = 0; row < graph.rows.size(); ++row)
      longest = std::max(longest, graph.rows[row].size());
    return longest;
  }

  static HWY_INLINE hn::Mask<Tag> to_mask(std::uint64_t bits) {
    return hn::LoadMaskBits(Tag(), reinterpret_cast<const std::uint8_t*>(&bits));
  }

  // Bytes leave out -128, which has no opposite.
  static HWY_INLINE Vector plus(Vector a, Vector b) {
    if constexpr (is_float) {
      return hn::Add(a, b);
    } else {
      return hn::Max(hn::SaturatedAdd(a, b), hn::Set(Tag(), -int8_sum_limit));
    }
  }
  static HWY_INLINE Vector minus(Vector a, Vector b) {
    if constexpr (is_float) {
      return hn::Sub(a, b);
    } else {
      return hn::Max(hn::SaturatedSub(a, b), hn::Set(Tag(), -int8_sum_limit));
    }
  }

  void stage(std::size_t lane, std::span<const Llr> llrs) {
    using Floats = typename FrameStage<Value>::Floats;
    stage_.put(lane, llrs, [](hn::Vec<Floats> llr) HWY_ATTR {
      const Floats floats;
      if constexpr (is_float) {
        return hn::Clamp(llr, hn::Set(floats, -float_limit), hn::Set(floats, float_limit));
      } else {
        const auto steps = hn::Clamp(hn::Mul(hn::Abs(llr), hn::Set(floats, int8_steps)),
                                     hn::Set(floats, 1), hn::Set(floats, int8_channel_limit));
        const auto value =
            hn::IfThenZeroElse(hn::Eq(llr, hn::Zero(floats)), hn::CopySignToAbs(steps, llr));
        // Adding 1.5 * 2^23 rounds alike on every target.
        const hn::RebindToSigned<Floats> integers;
        const auto rounder = hn::Set(floats, 0x1.8p23F);
        return hn::DemoteTo(hn::Rebind<Value, Floats>(),
                            hn::Sub(hn::BitCast(integers, hn::Add(value, rounder)),
                                    hn::BitCast(integers, rounder)));
      }
    });
  }

  void admit(std::uint64_t fresh) {
    const auto is_fresh = to_mask(fresh);
    Value* sums = sums_.data();
    Value* channel = settings_.is_layered ? nullptr : channel_.data();
    stage_.for_each_position([&](std::size_t bit, Vector llr) HWY_ATTR {
      hn::Store(hn::IfThenElse(is_fresh, llr, hn::Load(Tag(), sums + bit * lanes)), Tag(),
                sums + bit * lanes);
      if (channel != nullptr) hn::Store(llr, Tag(), channel + bit * lanes);
    });
  }

  template <bool IsLayered>
  HWY_NOINLINE void iterate(std::uint64_t fresh) {
    const Tag tag;
    const auto is_fresh = to_mask(fresh);
    Value* const sums = sums_.data();
    Value* const new_sums = IsLayered ? sums : next_sums_.data();
    Value* const inputs = inputs_.data();
    Value* messages = messages_.data();
    if (!IsLayered) std::copy_n(channel_.data(), stage_.size() * lanes, new_sums);
    Rule rule(settings_, scratch_.data());
    for (std::size_t row = 0, num_rows = graph_.rows.size(); row < num_rows; ++row) {
      const SparseWord bits = graph_.rows[row];
      rule.start();
      for (std::size_t i = 0; i < bits.size(); ++i) {
        const Vector own = hn::IfThenZeroElse(is_fresh, hn::Load(tag, messages + i * lanes));
        const Vector input = minus(hn::Load(tag, sums + bits[i].position * lanes), own);
        hn::Store(input, tag, inputs + i * lanes);
        rule.take(i, input);
      }
      rule.turn();
      for (std::size_t i = bits.size(); i-- > 0;) {
        Value* sum = new_sums + bits[i].position * lanes;
        const Vector input = hn::Load(tag, inputs + i * lanes);
        const Vector output = rule.give(i, input);
        const Vector before = IsLayered ? input : hn::Load(tag, sum);
        const Vector after = plus(before, output);
        hn::Store(after, tag, sum);
        // Keeping only what fitted into the sum stops a saturated one from collapsing later.
        hn::Store(is_float ? output : hn::Sub(after, before), tag, messages + i * lanes);
      }
      messages += bits.size() * lanes;
    }
    if (!IsLayered) std::swap(sums_, next_sums_);
  }

  /// Takes the signs of the sums, and gives the lanes that have a zero among them.
  std::uint64_t decide() {
    const Tag tag;
    const Value* sums = sums_.data();
    std::uint64_t* signs = signs_.data();
    auto least = hn::Set(tag, 1);
    for (std::size_t bit = 0, size = signs_.size(); bit < size; ++bit) {
      const Vector sum = hn::Load(tag, sums + bit * lanes);
      least = hn::Min(least, hn::Abs(sum));
      signs[bit] = mask_bits(tag, hn::Lt(sum, hn::Zero(tag)));
    }
    return mask_bits(tag, hn::Eq(least, hn::Zero(tag)));
  }

  /// Those of `candidates` whose signs satisfy all checks.
  std::uint64_t satisfied(std::uint64_t candidates) const {
    for (std::size_t row = 0; row < graph_.rows.size() && candidates != 0; ++row) {
      std::uint64_t parity = 0;
      for (const SparseSymbol bit : graph_.rows[row]) parity ^= signs_[bit.position];
      candidates &= ~parity;
    }
    return candidates;
  }

  /// Writes the results of the lanes that are done, and gives those lanes.
  std::uint64_t release(std::uint64_t busy, std::uint64_t round, WordBatch& batch) {
    const std::uint64_t undecided = decide();
    const std::uint64_t solved = satisfied(busy & ~undecided);
    std::uint64_t done = solved;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      done |= static_cast<std::uint64_t>(round + 1 - first_rounds_[lane] >= settings_.iterations)
              << lane;
    }
    done &= busy;
    if (done == 0) return 0;
    decisions_.set_slices(signs_);
    for (std::uint64_t rest = done; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const std::size_t frame = frames_[lane];
      const Word word = decisions_.word(lane);
      for (std::uint32_t bit = 0; (undecided >> lane & 1) != 0 && bit < word.size(); ++bit) {
        if (sums_.data()[bit * lanes + lane] == 0) word.set(bit, batch.words[frame][bit]);
      }
      accept_codeword(word, batch, frame);
      Status& status = batch.verdicts.statuses[frame];
      if ((solved >> lane & 1) == 0) status = Status::failed;
      // No iteration changes a codeword, so it is cheapest to recognise one afterwards.
      const bool came_whole = status == Status::clean && graph_.num_sent == signs_.size();
      batch.verdicts.iterations[frame] =
          came_whole
              ? 0
              : std::min<std::uint64_t>(round + 1 - first_rounds_[lane], settings_.iterations);
    }
    return done;
  }

  const TannerGraph& graph_;
  const LdpcSettings settings_;
  FrameStage<Value> stage_;
  LaneArray<Value> sums_;                 // by bit: the channel's LLR plus all messages
  LaneArray<Value> channel_, next_sums_;  // flooding only
  LaneArray<Value> messages_;             // by edge: from check to bit
  LaneArray<Value> inputs_, scratch_;     // of one check
  std::vector<std::uint64_t> signs_;
  BitSlices decisions_;
  std::vector<Llr> llr_storage_;
  std::array<std::size_t, lanes> frames_{};
  std::array<std::uint64_t, lanes> first_rounds_{};
};

Decoder* new_propagation_kernel(const TannerGraph& graph, const LdpcSettings& settings) {
  if (settings.rule == LdpcSettings::Rule::sum_product)
    return new Propagation<SumProduct>(graph, settings);
  if (settings.is_int8) return new Propagation<MinSum<std::int8_t>>(graph, settings);
  return new Propagation<MinSum<float>>(graph, settings);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_propagation_kernel);

std::unique_ptr<Decoder> make_propagation_decoder(const TannerGraph& graph,
                                                  const LdpcSettings& settings) {
  return std::unique_ptr<Decoder>(HWY_DYNAMIC_DISPATCH(new_propagation_kernel)(graph, settings));
}

}  // namespace fecsim
#endif
