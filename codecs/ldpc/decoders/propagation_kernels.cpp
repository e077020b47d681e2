#include <bit>
#include <numeric>

#include "fecsim/codecs/algebra/bit_slices.hpp"
#include "fecsim/codecs/ldpc/decoders/propagation.hpp"
#include "fecsim/codecs/ldpc/decoders/syndrome_check.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/checkpoint.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/ldpc/decoders/propagation_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/ldpc/decoders/chance_lanes-inl.hpp"
#include "fecsim/codecs/ldpc/decoders/summing_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// A lane takes the next frame as soon as its own has ended, so that none waits for the slowest.
/// `Lanes` has the messages: `put` stages a frame, `advance` starts those and does an iteration.
template <typename Lanes>
class Propagation final : public GraphDecoder {
 public:
  Propagation(const CodeInfo& code, const TannerGraph& graph, const LdpcSettings& settings)
      : GraphDecoder(code, graph),
        settings_(settings),
        lanes_(graph, settings),
        syndrome_(graph.rows, graph.columns.size()),
        signs_(graph.columns.size() + limb_bits),
        decisions_(graph.num_sent) {}

  bool works_frame_by_frame() const override { return false; }

  void decode_with_ties(WordBatch& batch, Words* ties) override {
    const std::span<const Llr> llrs =
        batch.rounded_llrs.empty() ? llrs_of(batch, assumed_llr, llr_storage_) : batch.llrs;
    batch.verdicts.iterations.resize(batch.words.size());
    if (!batch.message_llrs.empty()) lanes_.keep_llrs();
    order_frames(llrs, batch.words.size());
    std::size_t next_frame = 0;
    std::uint64_t busy = 0;
    for (std::uint64_t round = 0; busy != 0 || next_frame < batch.words.size(); ++round) {
      std::uint64_t fresh = 0;
      for (std::uint64_t idle = all_lanes & ~busy; idle != 0 && next_frame < batch.words.size();
           idle &= idle - 1) {
        const int lane = std::countr_zero(idle);
        frames_[lane] = static_cast<std::uint32_t>(order_[next_frame++]);
        put(lane, llrs, batch.rounded_llrs);
        first_rounds_[lane] = round;
        fresh |= std::uint64_t{1} << lane;
      }
      busy |= fresh;
      checkpoint(graph_.rows.symbols().size());
      const std::uint64_t undecided = lanes_.advance(fresh, {signs_.data(), graph_.columns.size()});
      busy &= ~release(busy, undecided, round, batch, ties);
    }
  }

 private:
  static constexpr std::size_t lanes = LaneArray<typename Lanes::Value>::lanes;
  static constexpr std::uint64_t all_lanes = ~std::uint64_t{0} >> (64 - lanes);

  void put(std::size_t lane, std::span<const Llr> llrs, std::span<const std::int8_t> rounded) {
    const std::size_t n = graph_.num_sent;
    if constexpr (std::is_same_v<typename Lanes::Value, std::int8_t>) {
      if (!rounded.empty()) {
        // A batch is larger than the second level of cache.
        const std::size_t stride = limbs_for(n) * limb_bits;
        const std::size_t ahead = (frames_[lane] + 4) * stride;
        for (std::size_t at = ahead; at < std::min(ahead + stride, rounded.size()); at += 64)
          __builtin_prefetch(&rounded[at]);
        return lanes_.put(lane, &rounded[frames_[lane] * stride]);
      }
    }
    lanes_.put(lane, llrs.subspan(frames_[lane] * n, n));
  }

  /// Where a frame may take many iterations, the noisiest start first. They then run beside the
  /// others, and not alone at the end. The order changes no result.
  void order_frames(std::span<const Llr> llrs, std::size_t count) {
    order_.resize(count);
    std::iota(order_.begin(), order_.end(), 0);
    if (settings_.iterations < 20 || count <= lanes || llrs.empty()) return;
    const StageFloats floats;
    for (std::size_t frame = 0; frame < count; ++frame) {
      const auto* values = reinterpret_cast<const float*>(&llrs[frame * graph_.num_sent]);
      auto sizes = hn::Zero(floats);
      for (std::size_t i = 0; i + hn::Lanes(floats) <= graph_.num_sent; i += hn::Lanes(floats)) {
        sizes = hn::Add(sizes, hn::Min(hn::Abs(hn::LoadU(floats, values + i)), hn::Set(floats, 5)));
      }
      order_[frame] |=
          std::uint64_t{std::bit_cast<std::uint32_t>(hn::GetLane(hn::SumOfLanes(floats, sizes)))}
          << 32;
    }
    // The order of the quieter ones hardly matters.
    const auto few = order_.begin() + static_cast<std::ptrdiff_t>(count / 4);
    std::nth_element(order_.begin(), few, order_.end());
    std::sort(order_.begin(), few);
  }

  /// Writes the results of the lanes that are done, and gives those lanes.
  HWY_NOINLINE std::uint64_t release(std::uint64_t busy, std::uint64_t undecided,
                                     std::uint64_t round, WordBatch& batch, Words* ties) {
    const std::uint64_t solved = syndrome_.satisfied(signs_) & busy & ~undecided;
    std::uint64_t done = solved;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      done |= static_cast<std::uint64_t>(round + 1 - first_rounds_[lane] >= settings_.iterations)
              << lane;
    }
    done &= busy;
    if (done == 0) return 0;
    const bool are_few = std::popcount(done) <= 6;
    if (!are_few) decisions_.set_slices(signs_);
    for (std::uint64_t rest = done; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const Word word = decisions_.word(lane);
      if (are_few) extract_lane(signs_, lane, word);
      const Ending ending{(solved >> lane & 1) != 0, (undecided >> lane & 1) != 0,
                          static_cast<std::uint32_t>(std::min<std::uint64_t>(
                              round + 1 - first_rounds_[lane], settings_.iterations))};
      conclude(
          word, ending, [&](std::size_t bit) { return lanes_.is_tied(bit, lane); },
          [&](std::size_t bit) { return lanes_.llr(bit, lane); }, batch, frames_[lane], ties);
    }
    return done;
  }

  const LdpcSettings settings_;
  Lanes lanes_;
  SyndromeCheck syndrome_;
  std::vector<std::uint64_t> signs_;  // by bit, and then zeros
  BitSlices decisions_;
  std::vector<Llr> llr_storage_;
  std::vector<std::uint64_t> order_;  // frame numbers, below the key that they are sorted by
  std::array<std::size_t, lanes> frames_{};
  std::array<std::uint64_t, lanes> first_rounds_{};
};

GraphDecoder* new_propagation_kernel(const CodeInfo& code, const TannerGraph& graph,
                                     const LdpcSettings& settings) {
  if (settings.rule != LdpcSettings::Rule::sum_product) {
    if (settings.is_int8)
      return new Propagation<SummingLanes<MinSum<std::int8_t>>>(code, graph, settings);
    return new Propagation<SummingLanes<MinSum<float>>>(code, graph, settings);
  }
  if (settings.is_int8) return new Propagation<SummingLanes<BoxPlus>>(code, graph, settings);
  if (!settings.is_layered && settings.iterations > 0)
    return new Propagation<ChanceLanes>(code, graph, settings);
  return new Propagation<SummingLanes<SumProduct>>(code, graph, settings);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_propagation_kernel);

std::unique_ptr<GraphDecoder> make_lanes_decoder(const CodeInfo& code, const TannerGraph& graph,
                                                 const LdpcSettings& settings) {
  return std::unique_ptr<GraphDecoder>(
      HWY_DYNAMIC_DISPATCH(new_propagation_kernel)(code, graph, settings));
}

}  // namespace fecsim
#endif
