#include <algorithm>
#include <cmath>

#include "fecsim/channels/independent_hits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/channels/hit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Bits are numbered in doubles, which multiply on every target and are exact in this range.
using Places = hn::CappedTag<double, 8>;
using PlaceVector = hn::Vec<Places>;
using PlaceBits = hn::RebindToUnsigned<Places>;
constexpr std::size_t hits_at_once = hn::MaxLanes(Places());

HWY_INLINE hn::Vec<PlaceBits> as_integers(PlaceVector whole) {
  const auto rounder = hn::Set(Places(), 0x1p52);
  return hn::BitCast(PlaceBits(), hn::Xor(hn::Add(whole, rounder), rounder));
}

/// Lane i gets lane from(i).
template <typename From>
HWY_INLINE PlaceVector moved(PlaceVector values, const From& from) {
  std::array<std::int64_t, hits_at_once> lanes{};
  for (std::size_t i = 0; i < lanes.size(); ++i) lanes[i] = static_cast<std::int64_t>(from(i));
  return hn::TableLookupLanes(values, hn::SetTableIndices(Places(), lanes.data()));
}

HWY_INLINE PlaceVector last_of(PlaceVector values) {
  return moved(values, [](std::size_t) { return hits_at_once - 1; });
}

template <std::size_t Reach = 1>
HWY_INLINE PlaceVector running_sums(PlaceVector terms) {
  if constexpr (Reach >= hits_at_once) {
    return terms;
  } else {
    const auto before = moved(terms, [](std::size_t i) { return (i - Reach) % hits_at_once; });
    return running_sums<2 * Reach>(
        hn::Add(terms, hn::IfThenZeroElse(hn::FirstN(Places(), Reach), before)));
  }
}

/// Stores the wanted lanes, or for a `Target` of four bytes their low halves, and may write a whole
/// vector. Highway's own Compress is slower by far: GCC copies its table at each call.
template <typename Target>
HWY_INLINE void store_packed(hn::Vec<PlaceBits> values, [[maybe_unused]] std::uint64_t wanted,
                             Target* to) {
#if HWY_TARGET == HWY_SCALAR
  store_bytes(values, to);
#else
  static constexpr auto orders = [] {
    constexpr std::size_t halves = sizeof(Target) / 4;
    std::array<std::array<std::uint8_t, 2 * hits_at_once>, 1 << hits_at_once> table{};
    for (std::size_t bits = 0; bits < table.size(); ++bits) {
      for (std::size_t rest = bits, next = 0; rest != 0; rest &= rest - 1) {
        for (std::size_t half = 0; half < halves; ++half)
          table[bits][next++] = 2 * std::countr_zero(rest) + half;
      }
    }
    return table;
  }();
  const hn::Repartition<std::int32_t, Places> tag;
  const auto order = hn::PromoteTo(
      tag, hn::LoadU(hn::Rebind<std::uint8_t, decltype(tag)>(), orders[wanted].data()));
  store_bytes(hn::TableLookupLanes(hn::BitCast(tag, values), hn::IndicesFromVec(tag, order)), to);
#endif
}

struct PlaceDivisor {
  struct Result {
    PlaceVector quotient, rest;
  };

  HWY_INLINE Result divide(PlaceVector whole) const {
    const Places tag;
    const auto quotient =
        hn::Floor(hn::Mul(hn::Add(whole, hn::Set(tag, 0.5)), hn::Set(tag, inverse)));
    return {quotient, hn::NegMulAdd(quotient, hn::Set(tag, size), whole)};
  }

  double size;
  double inverse = 1 / size;
};

/// A hit opens a new frame or symbol if its step reaches back past the start of that. So no branch
/// depends on where a hit falls.
template <bool IsBinary>
class HitWalk {
 public:
  HitWalk(const Geometric& gap, FrameShape shape, std::uint64_t at, std::uint64_t end)
      : mean_(gap.places_per_unit()),
        frame_bits_{static_cast<double>(shape.bits())},
        symbol_bits_{static_cast<double>(shape.symbol_bits)},
        end_(static_cast<double>(end)),
        last_(static_cast<double>(at)) {}

  /// The last word stays open.
  HWY_NOINLINE void finish(Random& random, Noise& noise) {
    while (last_ < end_) {
      const std::span<const double> all = random.peek_exponentials();
      const std::span<const double> exponentials = all.first(std::min(all.size(), most_hits));
      const std::size_t hits = find_places(exponentials);
      random.skip_exponentials(std::min(hits + 1, exponentials.size()));
      add_hits(hits, noise);
    }
  }

 private:
  static constexpr std::size_t most_hits = 256;

  /// Gives how many lie before the end.
  HWY_INLINE std::size_t find_places(std::span<const double> exponentials) {
    const Places tag;
    const auto mean = hn::Set(tag, mean_);
    const auto end = hn::Set(tag, end_);
    auto last = hn::Set(tag, last_);
    std::size_t count = 0;
    for (; count + hits_at_once <= exponentials.size(); count += hits_at_once) {
      const auto steps =
          hn::Add(hn::Floor(hn::Mul(hn::LoadU(tag, &exponentials[count]), mean)), hn::Set(tag, 1));
      const auto sums = running_sums(steps);
      const auto places = hn::Add(last, sums);
      if (!hn::AllTrue(tag, hn::Lt(places, end))) break;
      hn::Store(steps, tag, &steps_[count]);
      hn::Store(places, tag, &places_[count]);
      last = hn::Add(last, last_of(sums));
    }
    last_ = hn::GetLane(last);
    for (; count < exponentials.size(); ++count) {
      places_[count] = last_ += steps_[count] = std::floor(exponentials[count] * mean_) + 1;
      if (last_ >= end_) break;
    }
    // A hit that does not move changes nothing.
    hn::StoreU(hn::Zero(tag), tag, &steps_[count]);
    hn::StoreU(hn::Set(tag, count > 0 ? places_[count - 1] : 0), tag, &places_[count]);
    return count;
  }

  HWY_INLINE void add_hits(std::size_t count, Noise& noise) {
    const Places tag;
    const std::size_t room = count + 2 * hits_at_once;
    noise.frames.resize(noise.errors.size() + room);
    auto writer = noise.errors.writer(room, room);
    std::uint64_t* const frames = noise.frames.data() + 1;
    std::array<std::uint64_t, most_hits + hits_at_once> more_bits;  // each a value over an index
    std::size_t num_more = 0;
    const PlaceDivisor frame_bits = frame_bits_, symbol_bits = symbol_bits_;
    for (std::size_t first = 0; first < count; first += hits_at_once) {
      const auto steps = hn::Load(tag, &steps_[first]);
      const auto [frame, bit] = frame_bits.divide(hn::Load(tag, &places_[first]));
      auto indices = hn::Set(PlaceBits(), writer.num_symbols() - 1);
      std::size_t num_symbols = std::min(hits_at_once, count - first);
      if constexpr (IsBinary) {
        indices = hn::Add(indices, hn::Iota(PlaceBits(), 1));
        store_bytes(hn::Or(as_integers(bit), hn::Set(PlaceBits(), std::uint64_t{1} << 32)),
                    writer.next_symbols());
      } else {
        const auto [position, within] = symbol_bits.divide(bit);
        const auto is_new = hn::Gt(steps, within);
        const auto values = hn::Set(PlaceBits(), std::uint64_t{1} << 31)
                            << as_integers(hn::Sub(hn::Set(tag, symbol_bits.size), within));
        indices = hn::Add(indices,
                          as_integers(running_sums(hn::IfThenElseZero(is_new, hn::Set(tag, 1)))));
        num_symbols = hn::CountTrue(tag, is_new);
        store_packed(hn::Or(as_integers(position), values), mask_bits(tag, is_new),
                     writer.next_symbols());
        store_packed(hn::Or(indices, values), mask_bits(tag, hn::Not(is_new)),
                     &more_bits[num_more]);
        num_more += hits_at_once - num_symbols;
      }
      const std::uint64_t opens = mask_bits(tag, hn::Gt(steps, bit));
      store_packed(as_integers(frame), opens, frames + writer.num_words());
      store_packed(indices, opens, writer.next_ends());
      writer.advance(num_symbols, hwy::PopCount(opens));
    }
    SparseSymbol* const symbols = writer.next_symbols() - writer.num_symbols();
    for (const std::uint64_t more : std::span(more_bits).first(num_more))
      symbols[static_cast<std::uint32_t>(more)].value |= more >> 32;
    noise.errors.commit(writer);
  }

  HWY_ALIGN std::array<double, most_hits + hits_at_once> steps_;
  HWY_ALIGN std::array<double, most_hits + hits_at_once> places_;
  double mean_;
  PlaceDivisor frame_bits_, symbol_bits_;
  double end_, last_;
};

void flip_bits_kernel(const Geometric& gap, Random& random, FrameShape shape, std::uint64_t end,
                      Noise& noise) {
  const std::uint64_t first = gap.draw(random);
  if (first >= end) return;
  noise.flip_bit(first % shape.bits(), shape.symbol_bits);
  noise.frames.push_back(first / shape.bits());
  shape.symbol_bits == 1 ? HitWalk<true>(gap, shape, first, end).finish(random, noise)
                         : HitWalk<false>(gap, shape, first, end).finish(random, noise);
  noise.errors.end_word();
  noise.frames.resize(noise.errors.size());
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(flip_bits_kernel);

void IndependentHits::flip_bits(Random& random, std::uint64_t frames, unsigned symbol_bits,
                                Noise& noise) const {
  if (!gap_.is_one_step() || frames * places_ >= std::uint64_t{1} << 48) {
    draw(random, frames, noise, [&](auto, std::uint32_t bit) { noise.flip_bit(bit, symbol_bits); });
    return;
  }
  HWY_DYNAMIC_DISPATCH(flip_bits_kernel)
  (gap_, random, {places_ / symbol_bits, symbol_bits}, frames * places_, noise);
}

}  // namespace fecsim
#endif
