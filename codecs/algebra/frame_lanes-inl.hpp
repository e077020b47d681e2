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
#include "fecsim/core/vector_ops-inl.hpp"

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

/// Turns frames of LLRs into a vector for each position. Frames are staged in pieces of 16 bytes,
/// so that shuffles within such blocks do the rest.
template <typename Value>
class FrameStage {
 public:
  using Tag = typename LaneArray<Value>::Tag;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;
  static constexpr std::size_t piece = std::min(lanes, 16 / sizeof(Value));
  using Floats = hn::CappedTag<float, piece>;

  /// Positions that no frame reaches stay zero.
  explicit FrameStage(std::size_t size)
      : size_((size + piece - 1) / piece * piece), staged_(size_) {}

  /// Rounded up to whole pieces.
  std::size_t size() const { return size_; }

  /// `convert` makes a vector of values from one of Floats. It must keep zero as zero.
  template <typename Convert>
  HWY_INLINE void put(std::size_t lane, std::span<const Llr> llrs, const Convert& convert) {
    Value* to = staged_.data() + lane % piece * lanes + lane / piece * piece;
    const auto put_piece = [&](const float* from, std::size_t first) HWY_ATTR {
      for (std::size_t i = 0; i < piece; i += hn::Lanes(Floats())) {
        hn::StoreU(convert(hn::LoadU(Floats(), from + i)), hn::Rebind<Value, Floats>(),
                   to + first * lanes + i);
      }
    };
    const auto* values = reinterpret_cast<const float*>(llrs.data());
    std::size_t first = 0;
    for (; first + piece <= llrs.size(); first += piece) put_piece(values + first, first);
    if (first == llrs.size()) return;
    std::array<float, piece> last{};
    for (std::size_t i = 0; i < piece; ++i)
      last[i] = first + i < llrs.size() ? values[first + i] : 0;
    put_piece(last.data(), first);
  }

  /// Calls take(position, vector) for each position, in order.
  template <typename Take>
  HWY_INLINE void for_each_position(const Take& take) const {
    const Value* staged = staged_.data();
    for (std::size_t first = 0, size = size_; first < size; first += piece) {
      std::array<hn::Vec<Tag>, piece> rows;
      for (std::size_t i = 0; i < piece; ++i)
        rows[i] = hn::Load(Tag(), staged + (first + i) * lanes);
      shuffle<piece>(rows);
      for (std::size_t i = 0; i < piece; ++i) take(first + i, rows[i]);
    }
  }

 private:
  // log2(piece) perfect shuffles transpose each square of blocks.
  template <std::size_t Left>
  static HWY_INLINE void shuffle([[maybe_unused]] std::array<hn::Vec<Tag>, piece>& rows) {
#if HWY_TARGET != HWY_SCALAR
    const std::array<hn::Vec<Tag>, piece> before = rows;
    for (std::size_t i = 0; i < piece / 2; ++i) {
      rows[2 * i] = hn::InterleaveLower(Tag(), before[i], before[i + piece / 2]);
      rows[2 * i + 1] = hn::InterleaveUpper(Tag(), before[i], before[i + piece / 2]);
    }
    if constexpr (Left > 2) shuffle<Left / 2>(rows);
#endif
  }

  std::size_t size_;
  LaneArray<Value> staged_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
