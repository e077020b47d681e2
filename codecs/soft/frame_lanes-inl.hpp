// For decoders that work on one frame in each lane. Highway includes this once for each target.
#if defined(FECSIM_FRAME_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_FRAME_LANES
#undef FECSIM_FRAME_LANES
#else
#define FECSIM_FRAME_LANES
#endif

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <span>

#include "fecsim/core/codec.hpp"
#include "fecsim/core/support/vector_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// An array of whole vectors, zero at first.
template <typename Value>
class LaneArray {
 public:
  using Tag = hn::CappedTag<Value, 64>;
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());

  explicit LaneArray(std::size_t size) : values_(hwy::AllocateAligned<Value>((size + 1) * lanes)) {
    if (!values_) throw std::bad_alloc();
    std::fill_n(values_.get(), size * lanes, Value());
  }

  Value* data() const { return values_.get(); }

 private:
  hwy::AlignedFreeUniquePtr<Value[]> values_;
};

/// So many vectors in registers or, for a size of 0, any number in the memory that it is given.
template <typename Value, std::size_t Size>
class Vectors {
 public:
  using Tag = typename LaneArray<Value>::Tag;

  explicit HWY_INLINE Vectors(Value* memory) : memory_(memory) {}

  HWY_INLINE void set(std::size_t i, hn::Vec<Tag> value) {
    if constexpr (Size != 0) {
      vectors_[i] = value;
    } else {
      hn::Store(value, Tag(), memory_ + i * LaneArray<Value>::lanes);
    }
  }
  HWY_INLINE hn::Vec<Tag> operator[](std::size_t i) const {
    if constexpr (Size != 0) {
      return vectors_[i];
    } else {
      return hn::Load(Tag(), memory_ + i * LaneArray<Value>::lanes);
    }
  }
  /// Leaves the other undefined.
  HWY_INLINE void take(Vectors& other) {
    if constexpr (Size != 0) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < Size; ++i) vectors_[i] = other.vectors_[i];
    } else {
      std::swap(memory_, other.memory_);
    }
  }

 private:
  Value* memory_;
  hn::Vec<Tag> vectors_[std::max<std::size_t>(Size, 1)];
};

/// Negates `value` where `sign` has its top bit set.
template <typename Vector>
HWY_INLINE Vector with_sign_of(Vector sign, Vector value) {
  const hn::DFromV<Vector> tag;
  if constexpr (std::is_same_v<hn::TFromV<Vector>, float>) {
    return hn::Xor(value, hn::And(sign, hn::SignBit(tag)));
  } else {
    return hn::IfThenElse(hn::Lt(sign, hn::Zero(tag)), hn::Neg(value), value);
  }
}

/// Sets each slice to the lanes that are negative there, and gives the lanes that have a zero.
template <typename Value>
HWY_INLINE std::uint64_t take_lane_signs(const LaneArray<Value>& array,
                                         std::span<std::uint64_t> slices) {
  const typename LaneArray<Value>::Tag tag;
  const Value* values = array.data();
  auto least = hn::Set(tag, 1);
  for (std::size_t i = 0; i < slices.size(); ++i) {
    const auto value = hn::Load(tag, values + i * LaneArray<Value>::lanes);
    least = hn::Min(least, hn::Abs(value));
    slices[i] = mask_bits(tag, hn::Lt(value, hn::Zero(tag)));
  }
  return mask_bits(tag, hn::Eq(least, hn::Zero(tag)));
}

/// Sets a word from one lane of its slices, which can be read up to a multiple of 64.
HWY_INLINE void extract_lane(std::span<const std::uint64_t> slices, int lane, Word word) {
  const hn::CappedTag<std::uint64_t, 8> tag;
  const std::uint64_t* slice = slices.data();
  for (Limb& limb : word.limbs()) {
    Limb bits = 0;
    for (std::size_t i = 0; i < limb_bits; i += hn::Lanes(tag), slice += hn::Lanes(tag)) {
      bits |= mask_bits(tag, hn::TestBit(hn::LoadU(tag, slice), hn::Set(tag, Limb{1} << lane)))
              << i;
    }
    limb = reverse_bits(bits);
  }
  word.limbs().back() &= ~Limb{0} << (-word.size() % limb_bits);
}

using StageFloats = hn::CappedTag<float, 16>;

/// The nearest whole numbers of steps, where a power of two of them makes an LLR of 1.
template <typename Value>
HWY_INLINE auto in_whole_steps(hn::Vec<StageFloats> llr, float steps) {
  // Adding this leaves that number in the low bits, alike on every target.
  const auto rounder = hn::Set(StageFloats(), 0x1.8p23F / steps);
  const hn::RebindToSigned<StageFloats> integers;
  return hn::DemoteTo(
      hn::Rebind<Value, StageFloats>(),
      hn::Sub(hn::BitCast(integers, hn::Add(llr, rounder)), hn::BitCast(integers, rounder)));
}

/// Turns frames of LLRs into a vector for each position. Frames are staged in pieces of 16 bytes,
/// so that shuffles within such blocks do the rest.
template <typename Value>
class FrameStage {
 public:
  using Tag = typename LaneArray<Value>::Tag;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;
  static constexpr std::size_t piece = std::min(lanes, 16 / sizeof(Value));

  /// A stage of this size stays in the first cache, which the scattered pieces of whole frames
  /// leave.
  static constexpr std::size_t cached_size = 256;

  /// Positions that no frame reaches stay zero.
  explicit FrameStage(std::size_t size) : size_((size + run - 1) / run * run), staged_(size_) {}

  /// Rounded up to whole runs.
  std::size_t size() const { return size_; }

  /// `convert` makes a vector of values from one of StageFloats, and gets zeros past the end.
  template <typename Convert>
  HWY_INLINE void put(std::size_t lane, std::span<const Llr> llrs, const Convert& convert) {
    Value* to = place_of(lane);
    const auto put_run = [&](const float* from, std::size_t first) HWY_ATTR {
      HWY_ALIGN std::array<Value, run> converted;
      for (std::size_t i = 0; i < run; i += hn::Lanes(StageFloats())) {
        hn::StoreU(convert(hn::LoadU(StageFloats(), from + i)), hn::Rebind<Value, StageFloats>(),
                   &converted[i]);
      }
      for (std::size_t i = 0; i < run; i += piece)
        std::memcpy(to + (first + i) * lanes, &converted[i], piece * sizeof(Value));
    };
    const auto* values = reinterpret_cast<const float*>(llrs.data());
    std::size_t first = 0;
    for (; first + run <= llrs.size(); first += run) put_run(values + first, first);
    if (first == llrs.size()) return;
    HWY_ALIGN std::array<float, run> last{};
    for (std::size_t i = 0; i < run; i += hn::Lanes(StageFloats())) {
      if (first + i < llrs.size())
        hn::Store(load_up_to(values + first + i, llrs.size() - first - i), StageFloats(), &last[i]);
    }
    put_run(last.data(), first);
  }

  /// For integers, which can be read up to a multiple of 64.
  HWY_INLINE void put(std::size_t lane, const Value* values, std::size_t count) {
    Value* to = place_of(lane);
    std::size_t first = 0;
#pragma GCC unroll 4
    for (; first + piece <= count; first += piece)
      std::memcpy(to + first * lanes, values + first, piece * sizeof(Value));
    if (first == count) return;
    const hn::CappedTag<Value, piece> tag;
    hn::StoreU(hn::IfThenElseZero(hn::FirstN(tag, count - first), hn::LoadU(tag, values + first)),
               tag, to + first * lanes);
  }

  /// Calls take(position, vector) for each position, in order.
  template <typename Take>
  HWY_INLINE void for_each_position(const Take& take) const {
    const Value* staged = staged_.data();
    for (std::size_t first = 0, size = size_; first < size; first += piece) {
      hn::Vec<Tag> rows[piece];  // for NEON, GCC cannot construct a std::array of vectors
      for (std::size_t i = 0; i < piece; ++i)
        rows[i] = hn::Load(Tag(), staged + (first + i) * lanes);
      shuffle<piece>(rows);
      for (std::size_t i = 0; i < piece; ++i) take(first + i, rows[i]);
    }
  }

  /// For frames of `n` positions, which may be more than it holds. put_all(first, count) is to put
  /// that part of each frame.
  template <typename PutAll, typename Take>
  HWY_INLINE void pass(std::size_t n, const PutAll& put_all, const Take& take) {
    for (std::size_t first = 0; first < n; first += size_) {
      const std::size_t count = std::min(size_, n - first);
      put_all(first, count);
      for_each_position([&](std::size_t i, hn::Vec<Tag> values) HWY_ATTR {
        if (i < count) take(first + i, values);
      });
    }
  }

 private:
  static constexpr std::size_t run = 16;  // LLRs that are converted together

  Value* place_of(std::size_t lane) const {
    return staged_.data() + lane % piece * lanes + lane / piece * piece;
  }

  static HWY_INLINE hn::Vec<StageFloats> load_up_to(const float* from, std::size_t count) {
#if HWY_MEM_OPS_MIGHT_FAULT
    HWY_ALIGN std::array<float, run> values{};
    std::copy_n(from, std::min(count, hn::Lanes(StageFloats())), values.begin());
    return hn::Load(StageFloats(), values.data());
#else
    return hn::MaskedLoad(hn::FirstN(StageFloats(), count), StageFloats(), from);
#endif
  }

  // log2(piece) perfect shuffles transpose each square of blocks.
  template <std::size_t Left>
  static HWY_INLINE void shuffle([[maybe_unused]] hn::Vec<Tag> (&rows)[piece]) {
#if HWY_TARGET != HWY_SCALAR
    shuffle_rows(Tag(), rows);
    if constexpr (Left > 2) shuffle<Left / 2>(rows);
#endif
  }

  std::size_t size_;
  LaneArray<Value> staged_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
