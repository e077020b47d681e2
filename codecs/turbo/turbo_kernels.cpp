#include <cmath>
#include <numeric>
#include <utility>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/codecs/turbo/turbo_decoder.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/turbo/turbo_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/soft/frame_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

template <typename Value>
class TurboLanes final : public Decoder {
 public:
  TurboLanes(const CodeInfo& info, const TurboCode& code, const TurboSettings& settings)
      : info_(info),
        code_(code),
        settings_(settings),
        has_repeats_(repeats_bits(code)),
        sisos_{make_siso(code.encoders[0], settings.rule, Value()),
               make_siso(code.encoders[1], settings.rule, Value())},
        places_{siso_places(code, 0), siso_places(code, 1)},
        sent_(code.sent),
        sums_place_(code.mother_size()),
        stage_(std::min<std::size_t>(info.n, stage_size)),
        llrs_(code.mother_size() + code.k()),
        signs_(code.k() + limb_bits),
        decisions_(code.k()) {
    // Each output of each encoder gets a run of its own, so that no sweep fetches what it skips.
    std::vector<std::uint32_t> moved(code.mother_size() + code.k());
    std::iota(moved.begin(), moved.end(), 0);
    for (std::uint32_t encoder = 0, next = 0; encoder < 2; ++encoder) {
      for (unsigned j = 0; j < code.encoders.at(encoder).generators.size(); ++j) {
        for (std::uint32_t step = 0; step < code.num_steps(); ++step)
          moved[code.place(encoder, step, j)] = next++;
      }
    }
    for (std::vector<std::uint32_t>* places : {&places_.front(), &places_.back(), &sent_}) {
      for (std::uint32_t& place : *places) place = moved[place];
    }
    for (unsigned encoder = 0; encoder < 2; ++encoder) {
      for (std::uint32_t step = 0; step < code.num_steps(); ++step)
        inputs_.at(encoder).push_back(step < code.k() ? code.input_of(encoder, step) : 0);
    }
  }

  void decode(WordBatch& batch) override {
    const std::size_t count = batch.words.size();
    const std::span<const Llr> llrs =
        batch.rounded_llrs.empty() ? llrs_of(batch, assumed_llr, llr_storage_) : batch.llrs;
    batch.verdicts.iterations.assign(count, 0);
    messages_.reset(count, info_.k);
    if (!batch.message_llrs.empty() && !posteriors_) posteriors_.emplace(info_.k);
    std::uint64_t busy = 0;
    for (std::size_t next = 0; busy != 0 || next < count;) {
      std::uint64_t fresh = 0;
      // Admitting costs as much for one lane as for all.
      const bool is_worth_it = std::popcount(busy) <= static_cast<int>(lanes * 3 / 4);
      for (std::size_t lane = 0; is_worth_it && lane < lanes && next < count; ++lane) {
        if ((busy >> lane & 1) != 0) continue;
        frames_[lane] = next++;
        fresh |= std::uint64_t{1} << lane;
      }
      if (fresh != 0) admit(fresh, llrs, batch.rounded_llrs);
      busy |= fresh;
      const Vector first = exchange<0>();
      busy &= ~release(busy, first, exchange<1>(), batch);
    }
    words_.reset(count, info_.n);
    code_.encode(messages_, words_);
    for (std::size_t frame = 0; frame < count; ++frame)
      accept_codeword(words_[frame], batch, frame);
    if (!info_.systematic) batch.messages = messages_;
  }

 private:
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  static constexpr bool is_float = std::is_same_v<Value, float>;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;
  static constexpr float steps = is_float ? 1 : SisoInt16::steps;
  static constexpr Value channel_limit = is_float ? siso_float_limit : SisoInt16::channel_limit;
  static constexpr std::size_t stage_size = FrameStage<Value>::cached_size;

  /// Of one bit, by lane.
  struct Decision {
    std::uint32_t ones, ties;
  };
  static_assert(lanes <= 32);

  static bool repeats_bits(const TurboCode& code) {
    std::vector<std::uint32_t> places = code.sent;
    std::ranges::sort(places);
    return std::ranges::adjacent_find(places) != places.end();
  }

  static HWY_INLINE Vector limited(Vector llr, Value limit) {
    return hn::Clamp(llr, hn::Set(Tag(), -limit), hn::Set(Tag(), limit));
  }

  /// Stages `count` bits of a lane's frame, from `first` on.
  void put(std::size_t lane, std::size_t first, std::size_t count, std::span<const Llr> llrs,
           std::span<const std::int8_t> rounded) {
    if constexpr (!is_float) {
      if (!rounded.empty()) {
        const auto factor = static_cast<Value>(info_.llr_grid.value_or(LlrGrid()).step * steps);
        const std::int8_t* from = &rounded[frames_[lane] * limbs_for(info_.n) * limb_bits + first];
        HWY_ALIGN std::array<Value, stage_size> widened;
        for (std::size_t i = 0; i < count; i += lanes) {
          const Vector llr =
              hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<std::int8_t, Tag>(), from + i));
          hn::Store(hn::Mul(llr, hn::Set(Tag(), factor)), Tag(), &widened[i]);
        }
        for (std::size_t i = 0; first + stage_size + i < info_.n && i < stage_size; i += 64)
          hwy::Prefetch(from + stage_size + i);
        return stage_.put(lane, widened.data(), count);
      }
    }
    stage_.put(lane, llrs.subspan(frames_[lane] * info_.n + first, count),
               [](hn::Vec<StageFloats> llr) HWY_ATTR {
                 const auto limit = hn::Set(StageFloats(), channel_limit / steps);
                 const auto within = hn::Clamp(llr, hn::Neg(limit), limit);
                 if constexpr (is_float) {
                   return within;
                 } else {
                   return in_whole_steps<Value>(within, steps);
                 }
               });
  }

  void admit(std::uint64_t fresh, std::span<const Llr> frames,
             std::span<const std::int8_t> rounded) {
    const Tag tag;
    const auto is_fresh = lane_mask(tag, fresh);
    Value* const llrs = llrs_.data();
    const auto renew = [&](std::size_t place, Vector llr) HWY_ATTR {
      Value* const at = llrs + place * lanes;
      hn::Store(hn::IfThenElse(is_fresh, llr, hn::Load(tag, at)), tag, at);
    };
    const bool has_repeats = has_repeats_;
    for (std::size_t place = 0; has_repeats && place < sums_place_; ++place)
      renew(place, hn::Zero(tag));
    const std::uint32_t* const sent = sent_.data();
    const auto put_all = [&](std::size_t first, std::size_t count) HWY_ATTR {
      for (std::uint64_t rest = fresh; rest != 0; rest &= rest - 1)
        put(std::countr_zero(rest), first, count, frames, rounded);
    };
    stage_.pass(info_.n, put_all, [&](std::size_t bit, Vector llr) HWY_ATTR {
      if (has_repeats)
        llr = limited(hn::Add(llr, hn::Load(tag, llrs + sent[bit] * lanes)), channel_limit);
      renew(sent[bit], llr);
    });
    for (std::size_t bit = 0, k = info_.k; bit < k; ++bit)
      renew(sums_place_ + bit, hn::Load(tag, llrs + bit * lanes));
  }

  /// In int16 it is a fraction of 2^15, whose last bit makes both signs round away from zero.
  static Value as_factor(float scale) {
    return static_cast<Value>(is_float ? scale
                                       : std::min(512 * std::round(64 * scale) + 1, 32767.0F));
  }

  static HWY_INLINE Vector scaled(Vector extrinsic, Vector factor) {
    if constexpr (is_float) {
      return hn::Mul(limited(extrinsic, siso_float_limit), factor);
    } else {
      return hn::MulFixedPoint15(limited(extrinsic, SisoInt16::extrinsic_limit), factor);
    }
  }

  /// Runs one half, and leaves its extrinsic LLRs for the other. Gives the least size of a
  /// posterior.
  template <unsigned Encoder>
  Vector exchange() {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const bool feeds_last = Encoder == 1 && rounds_[lane] + 2 == settings_.iterations;
      factors_[lane] = as_factor(feeds_last ? settings_.last_scale : settings_.scale);
    }
    least_.fill(std::numeric_limits<Value>::max());
    sisos_[Encoder]->run(llrs_.data(), places_[Encoder], inputs_[Encoder],
                         [this](std::size_t first, std::size_t count, const Value* posteriors) {
                           pass_on<Encoder>(first, count, posteriors);
                         });
    return hn::LoadU(Tag(), least_.data());
  }

  /// The second half also leaves its decisions.
  template <unsigned Encoder>
  HWY_NOINLINE void pass_on(std::size_t first, std::size_t count, const Value* posteriors) {
    const Tag tag;
    const Value* const channel = llrs_.data();
    Value* const sums = llrs_.data() + sums_place_ * lanes;
    Value* const kept = posteriors_ ? posteriors_->data() : nullptr;
    const std::uint32_t* const inputs = inputs_[Encoder].data();
    Decision* const decisions = decisions_.data();
    const Vector factor = hn::LoadU(tag, factors_.data());
    Vector least = hn::LoadU(tag, least_.data());
    const std::size_t end = std::min<std::size_t>(first + count, info_.k);
    for (std::size_t step = first; step < end; ++step, posteriors += lanes) {
      const std::size_t bit = inputs[step];
      const Vector posterior = hn::Load(tag, posteriors);
      const Vector extrinsic = hn::Sub(posterior, hn::Load(tag, sums + bit * lanes));
      hn::Store(hn::Add(hn::Load(tag, channel + bit * lanes), scaled(extrinsic, factor)), tag,
                sums + bit * lanes);
      least = hn::Min(least, hn::Abs(posterior));
      if constexpr (Encoder == 1) {
        decisions[step].ones = mask_bits(tag, hn::Lt(posterior, hn::Zero(tag)));
        decisions[step].ties = mask_bits(tag, hn::Eq(posterior, hn::Zero(tag)));
        if (kept != nullptr) hn::Store(posterior, tag, kept + step * lanes);
      }
    }
    hn::StoreU(least, tag, least_.data());
  }

  /// Takes the messages of the lanes that are done, and gives those lanes.
  std::uint64_t release(std::uint64_t busy, Vector first_least, Vector least, WordBatch& batch) {
    const Tag tag;
    const Vector sure = hn::Set(tag, static_cast<Value>(TurboSettings::sure_llr * steps));
    std::uint64_t done = settings_.stops_early
                             ? ~mask_bits(tag, hn::Lt(hn::Min(first_least, least), sure)) & busy
                             : 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if ((busy >> lane & 1) != 0 && ++rounds_[lane] == settings_.iterations)
        done |= std::uint64_t{1} << lane;
    }
    if (done == 0) return 0;
    for (std::size_t step = 0, k = info_.k; step < k; ++step)
      signs_[inputs_[1][step]] = decisions_[step].ones;
    const std::uint64_t tied = mask_bits(tag, hn::Eq(least, hn::Zero(tag)));
    for (std::uint64_t rest = done; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      batch.verdicts.iterations[frames_[lane]] = std::exchange(rounds_[lane], 0);
      extract_lane(signs_, lane, messages_[frames_[lane]]);
      if ((tied >> lane & 1) != 0 || !batch.message_llrs.empty()) look_closer(lane, batch);
    }
    return done;
  }

  /// Settles ties, and gives the LLRs if they are wanted.
  void look_closer(std::size_t lane, WordBatch& batch) {
    const std::size_t frame = frames_[lane];
    for (std::size_t step = 0; step < info_.k; ++step) {
      const std::uint32_t bit = code_.interleaver[step];
      const Word message = messages_[frame];
      if ((decisions_[step].ties >> lane & 1) != 0 && info_.systematic)
        message.set(bit, batch.words[frame][info_.message_positions[bit]]);
      if (batch.message_llrs.empty() || !posteriors_) continue;
      const float size = std::abs(posteriors_->data()[step * lanes + lane] / steps);
      batch.message_llrs[frame * info_.k + bit] = {message[bit] != 0 ? -size : size};
    }
  }

  const CodeInfo& info_;
  const TurboCode& code_;
  const TurboSettings settings_;
  const bool has_repeats_;
  std::array<std::unique_ptr<Siso<Value>>, 2> sisos_;
  std::array<std::vector<std::uint32_t>, 2> places_, inputs_;
  std::vector<std::uint32_t> sent_;  // places in llrs_, where the message comes first
  const std::size_t sums_place_;
  FrameStage<Value> stage_;
  LaneArray<Value> llrs_;
  // Of the second half.
  std::optional<LaneArray<Value>> posteriors_;  // by step, once a caller has asked for them
  std::vector<std::uint64_t> signs_;            // by message bit, and then zeros
  std::vector<Decision> decisions_;             // by step
  std::array<Value, lanes> factors_{}, least_{};
  std::array<std::size_t, lanes> frames_{};
  std::array<std::uint32_t, lanes> rounds_{};  // iterations that are done
  std::vector<Llr> llr_storage_;
  Words messages_, words_;
};

Decoder* new_turbo_kernel(const CodeInfo& info, const TurboCode& code,
                          const TurboSettings& settings) {
  if (settings.is_int16) return new TurboLanes<std::int16_t>(info, code, settings);
  return new TurboLanes<float>(info, code, settings);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_turbo_kernel);

std::vector<std::uint32_t> siso_places(const TurboCode& code, unsigned encoder) {
  std::vector<std::uint32_t> places;
  for (std::uint32_t step = 0; step < code.num_steps(); ++step) {
    for (unsigned j = 0; j < code.encoders.at(encoder).generators.size(); ++j) {
      places.push_back(j == 0 && step < code.k() ? code.mother_size() + code.input_of(encoder, step)
                                                 : code.place(encoder, step, j));
    }
  }
  return places;
}

std::unique_ptr<Decoder> make_turbo_decoder(const CodeInfo& info, const TurboCode& code,
                                            const TurboSettings& settings) {
  return std::unique_ptr<Decoder>(HWY_DYNAMIC_DISPATCH(new_turbo_kernel)(info, code, settings));
}

}  // namespace fecsim
#endif
