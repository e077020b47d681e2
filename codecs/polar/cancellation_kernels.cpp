#include <bit>
#include <limits>

#include "fecsim/codecs/polar/cancellation.hpp"
#include "fecsim/codecs/polar/path_list.hpp"
#include "fecsim/core/checkpoint.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fecsim/codecs/polar/cancellation_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "fecsim/codecs/polar/lane_arithmetic-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

/// A node has a row of LLRs for each of its bits, with those of its child behind them. It leaves
/// its codeword in as many rows of bits. `count` is the number of values in those rows.
template <typename Value>
class CancellationLanes final : public Cancellation {
 public:
  CancellationLanes(const CodeInfo& code, const PolarBlock& block, std::uint32_t first_bit,
                    std::uint32_t max_list_size)
      : code_(code),
        block_(block),
        first_bit_(first_bit),
        is_plain_(block.sends_x_as_it_is() && code.n == block.size),
        has_parity_(!block.parity_places.empty()),
        tree_(polar_tree(block)),
        max_width_(std::max<std::size_t>(std::bit_ceil(max_list_size), lanes)),
        stage_(std::min<std::size_t>(code.n, FrameStage<Value>::cached_size)),
        llrs_(2 * block.size * max_width_ / lanes),
        bits_(block.size * max_width_ / lanes),
        row_(max_width_ / lanes),
        shuffle_(max_width_),
        parents_(max_width_ * (std::bit_width(block.size) + 1)) {}

  void decode(Input input, std::span<const std::uint32_t> frames, std::uint32_t list_size,
              Paths& paths) override {
    stride_ = std::bit_ceil(list_size);
    width_ = std::max(stride_, lanes);
    paths.slices.resize(limbs_for(stride_) * block_.size);
    paths.costs.assign(frames.size() * stride_, 0);
    for (std::size_t first = 0; first < frames.size(); first += width_ / stride_) {
      const auto group = frames.subspan(first, std::min(width_ / stride_, frames.size() - first));
      receive(input, group);
      if (list_size == 1 && !has_parity_) {
        cancel(1, block_.size * lanes, llrs_.data(), bits_.data());
      } else {
        list_.start(list_size, group.size(), width_);
        cancel_paths(1, block_.size, llrs_.data(), bits_.data(), parents_.data());
        std::copy_n(list_.costs().begin(), group.size() * stride_, &paths.costs[first * stride_]);
      }
      deliver(first * stride_, paths.slices.data());
      checkpoint(block_.size * width_);
    }
  }

 private:
  using Tag = typename LaneArray<Value>::Tag;
  using Vector = hn::Vec<Tag>;
  using Math = SignedZeroArithmetic<Value>;
  static constexpr std::size_t lanes = LaneArray<Value>::lanes;

  static HWY_INLINE Vector load(const Value* from) { return hn::Load(Tag(), from); }
  static HWY_INLINE void store(Vector vector, Value* to) { hn::Store(vector, Tag(), to); }

  void put(Input input, std::size_t frame, std::size_t first, std::size_t count, std::size_t lane) {
    if constexpr (Math::is_float) {
      stage_.put(lane, input.llrs.subspan(frame * code_.n + first, count),
                 [](hn::Vec<StageFloats> llr) HWY_ATTR { return llr; });
    } else if (!input.rounded_llrs.empty()) {
      stage_.put(lane, &input.rounded_llrs[frame * limbs_for(code_.n) * limb_bits + first], count);
    } else {
      const LlrGrid grid = code_.llr_grid.value_or(LlrGrid());
      stage_.put(lane, input.llrs.subspan(frame * code_.n + first, count),
                 [grid](hn::Vec<StageFloats> llr) HWY_ATTR {
                   const hn::RebindToSigned<StageFloats> integers;
                   const auto size =
                       hn::Min(hn::Abs(llr), hn::Set(StageFloats(), grid.limit * grid.step));
                   return hn::Xor(in_whole_steps<Value>(size, 1 / grid.step),
                                  hn::DemoteTo(hn::Rebind<Value, StageFloats>(),
                                               hn::ShiftRight<31>(hn::BitCast(integers, llr))));
                 });
    }
  }

  void receive(Input input, std::span<const std::uint32_t> frames) {
    const auto put_all = [&](std::size_t first, std::size_t count) HWY_ATTR {
      const int shift = std::countr_zero(stride_);
      for (std::size_t lane = 0; lane < std::min(lanes, frames.size() << shift); ++lane)
        put(input, frames[lane >> shift], first, count, lane);
    };
    Value* const llrs = llrs_.data();
    const std::size_t width = width_;
    const std::size_t first_bit = first_bit_;
    const std::span<const std::uint32_t> sent = block_.sent;
    const bool is_plain = is_plain_;
    const bool is_twos_complement = !input.rounded_llrs.empty();
    if (!is_plain) std::fill_n(llrs, block_.size * width, Value());
    // Without a list, the frames behind these come next.
    const std::size_t end = (frames.back() + std::size_t{1}) * limbs_for(code_.n) * limb_bits;
    const auto coming = is_twos_complement && stride_ == 1 ? input.rounded_llrs.subspan(end)
                                                           : std::span<const std::int8_t>();
    stage_.pass(code_.n, put_all, [&](std::size_t bit, Vector llr) HWY_ATTR {
      if (bit * lanes < coming.size()) hwy::Prefetch(&coming[bit * lanes]);
      if (bit - first_bit >= sent.size()) return;
      if (is_twos_complement) llr = hn::Add(llr, Math::bit_of(llr));
      Value* row = llrs + sent[bit - first_bit] * width;
      store(is_plain ? llr : Math::sum(load(row), llr), row);
    });
    const Vector certain = hn::Set(Tag(), static_cast<Value>(Math::is_float ? Llr::certain : 127));
    for (const std::uint32_t place : block_.known_zeros) store(certain, llrs + place * width);
    for (Value* row = llrs; width > lanes && row < llrs + block_.size * width; row += width) {
      for (std::size_t i = lanes; i < width; i += lanes) store(load(row), row + i);
    }
  }

  void deliver(std::size_t first_lane, Limb* slices) const {
    const hn::RebindToSigned<Tag> integers;
    for (std::size_t i = 0; i < width_; i += lanes) {
      Limb* slice = slices + (first_lane + i) / limb_bits * block_.size;
      const unsigned shift = (first_lane + i) % limb_bits;
      const Value* bits = bits_.data() + i;
      for (std::size_t place = 0, size = block_.size, width = width_; place < size; ++place) {
        const auto bit = hn::BitCast(integers, load(bits + place * width));
        const Limb ones = mask_bits(integers, hn::Lt(bit, hn::Zero(integers)));
        slice[place] = shift == 0 ? ones : slice[place] | ones << shift;
      }
    }
  }

  static HWY_INLINE void to_left(const Value* llrs, std::size_t half, Value* child) {
    for (std::size_t i = 0; i < half; i += lanes)
      store(Math::check(load(llrs + i), load(llrs + half + i)), child + i);
  }
  static HWY_INLINE void to_right(const Value* llrs, const Value* bits, std::size_t half,
                                  Value* child) {
    for (std::size_t i = 0; i < half; i += lanes)
      store(Math::sum(hn::Xor(load(llrs + i), load(bits + i)), load(llrs + half + i)), child + i);
  }
  static HWY_INLINE void join(Value* bits, std::size_t half) {
    for (std::size_t i = 0; i < half; i += lanes)
      store(hn::Xor(load(bits + i), load(bits + half + i)), bits + i);
  }
  static HWY_INLINE void clear(Value* bits, std::size_t count) {
    for (std::size_t i = 0; i < count; i += lanes) store(hn::Zero(Tag()), bits + i);
  }

  /// Takes the signs of a column of rows, and gives their least size.
  static HWY_INLINE Vector take_signs(const Value* llrs, std::size_t count, std::size_t width,
                                      Value* bits) {
    Vector least = hn::Set(Tag(), std::numeric_limits<Value>::max());
    for (std::size_t i = 0; i < count; i += width) {
      store(Math::bit_of(load(llrs + i)), bits + i);
      least = hn::Min(least, Math::size_of(load(llrs + i)));
    }
    return least;
  }

  // Wagner's rule. Of equally weak bits, cancellation flips the first in bit-reversed order.
  static HWY_INLINE void meet_check(const Value* llrs, std::size_t count, Value* bits) {
    const Vector least = take_signs(llrs, count, lanes, bits);
    Vector parity = hn::Zero(Tag());
    for (std::size_t i = 0; i < count; i += lanes) parity = hn::Xor(parity, load(bits + i));
    for (std::size_t step = 1, i = 0; step <= count / lanes; ++step) {
      const Vector flip = hn::IfThenElseZero(hn::Eq(Math::size_of(load(llrs + i)), least), parity);
      store(hn::Xor(load(bits + i), flip), bits + i);
      parity = hn::Xor(parity, flip);
      i ^= count - (count >> (std::countr_zero(step) + 1));
    }
  }

  /// to_right, the signs of a free child, and join, in one pass.
  static HWY_INLINE void decide_right(const Value* llrs, std::size_t half, Value* bits) {
    for (std::size_t i = 0; i < half; i += lanes) {
      const Vector left = load(bits + i);
      const Vector right =
          Math::bit_of(Math::sum(hn::Xor(load(llrs + i), left), load(llrs + half + i)));
      store(hn::Xor(left, right), bits + i);
      store(right, bits + half + i);
    }
  }

  /// Without a list. A repetition is a chain of nodes whose left child is frozen.
  void cancel(std::size_t node, std::size_t count, Value* llrs, Value* bits) const {
    if (tree_[node] == PolarNode::frozen) return clear(bits, count);
    if (tree_[node] == PolarNode::free)
      return static_cast<void>(take_signs(llrs, count, lanes, bits));
    if (tree_[node] == PolarNode::single_check) return meet_check(llrs, count, bits);
    const std::size_t half = count / 2;
    Value* const child = llrs + count;
    if (tree_[2 * node] == PolarNode::frozen) {
      for (std::size_t i = 0; i < half; i += lanes)
        store(Math::sum(load(llrs + i), load(llrs + half + i)), child + i);
      cancel(2 * node + 1, half, child, bits + half);
      for (std::size_t i = 0; i < half; i += lanes) store(load(bits + half + i), bits + i);
      return;
    }
    to_left(llrs, half, child);
    cancel(2 * node, half, child, bits);
    if (tree_[2 * node + 1] == PolarNode::free) return decide_right(llrs, half, bits);
    to_right(llrs, bits, half, child);
    cancel(2 * node + 1, half, child, bits + half);
    join(bits, half);
  }

  /// With a list. Gives whether any path has changed its lane; `parents` then has the lane that
  /// each had before this node.
  bool cancel_paths(std::size_t node, std::size_t size, Value* llrs, Value* bits,
                    std::int32_t* parents) {
    const std::size_t width = width_;
    const std::size_t half = size / 2 * width;
    if (tree_[node] == PolarNode::frozen) return freeze(llrs, size * width, bits);
    if (tree_[node] == PolarNode::parity_bit) {
      list_.decide_parity(node - block_.size, llrs, bits);
      return false;
    }
    if (tree_[node] == PolarNode::free && size <= (has_parity_ ? 1 : PathList::max_run))
      return fork(node, size, llrs, bits, parents);

    Value* const child = llrs + size * width;
    to_left(llrs, half, child);
    const bool left_moved = cancel_paths(2 * node, size / 2, child, bits, parents);
    if (left_moved) shuffle_.apply(llrs, size, width, stride_, parents);
    to_right(llrs, bits, half, child);
    std::int32_t* const later = left_moved ? &parents_[std::bit_width(size) * width] : parents;
    const bool right_moved = cancel_paths(2 * node + 1, size / 2, child, bits + half, later);
    if (right_moved) shuffle_.apply(bits, size / 2, width, stride_, later);
    join(bits, half);
    if (left_moved && right_moved) {
      for (std::size_t lane = 0; lane < width; ++lane) later[lane] = parents[later[lane]];
      std::copy_n(later, width, parents);
    }
    return left_moved || right_moved;
  }

  bool freeze(const Value* llrs, std::size_t count, Value* bits) {
    for (std::size_t column = 0, width = width_; column < width; column += lanes) {
      Vector cost = hn::Zero(Tag());
      for (std::size_t i = column; i < count; i += width)
        cost = Math::add_cost(cost, load(llrs + i));
      store(cost, row_.data() + column);
    }
    list_.add_costs(row_.data());
    clear(bits, count);
    return false;
  }

  bool fork(std::size_t node, std::size_t size, const Value* llrs, Value* bits,
            std::int32_t* parents) {
    for (std::size_t i = 0; i < width_; i += lanes)
      store(take_signs(llrs + i, size * width_, width_, bits + i), row_.data() + i);
    const bool has_moved = list_.fork(llrs, size, row_.data(), bits, parents);
    if (has_parity_)
      list_.enter_for_parity(node - block_.size, bits, has_moved ? parents : nullptr);
    return has_moved;
  }

  const CodeInfo& code_;
  const PolarBlock& block_;
  const std::size_t first_bit_;
  const bool is_plain_, has_parity_;
  const std::vector<PolarNode> tree_;
  const std::size_t max_width_;
  std::size_t stride_ = 1;  // the lanes of a frame
  std::size_t width_ = 0;   // the lanes of a row
  FrameStage<Value> stage_;
  LaneArray<Value> llrs_, bits_, row_;
  LaneShuffle<Value> shuffle_;
  std::vector<std::int32_t> parents_;  // a row for each level
  PathList list_;
};

Cancellation* new_cancellation_kernel(const CodeInfo& code, const PolarBlock& block,
                                      std::uint32_t first_bit, std::uint32_t max_list_size) {
  if (code.llr_grid)
    return new CancellationLanes<std::int8_t>(code, block, first_bit, max_list_size);
  return new CancellationLanes<float>(code, block, first_bit, max_list_size);
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(new_cancellation_kernel);

std::vector<PolarNode> polar_tree(const PolarBlock& block) {
  std::vector<PolarNode> tree(block.size);
  for (const PolarBlock::Role role : block.roles()) {
    tree.push_back(role == PolarBlock::Role::frozen ? PolarNode::frozen
                   : role == PolarBlock::Role::free ? PolarNode::free
                                                    : PolarNode::parity_bit);
  }
  for (std::size_t node = block.size; node-- > 1;) {
    const PolarNode left = tree[2 * node];
    const PolarNode right = tree[2 * node + 1];
    const PolarNode start_of_check =
        2 * node >= block.size ? PolarNode::frozen : PolarNode::single_check;
    tree[node] = left == right && left <= PolarNode::free             ? left
                 : left == start_of_check && right == PolarNode::free ? PolarNode::single_check
                                                                      : PolarNode::mixed;
  }
  return tree;
}

std::unique_ptr<Cancellation> make_cancellation(const CodeInfo& code, const PolarBlock& block,
                                                std::uint32_t first_bit,
                                                std::uint32_t max_list_size) {
  return std::unique_ptr<Cancellation>(
      HWY_DYNAMIC_DISPATCH(new_cancellation_kernel)(code, block, first_bit, max_list_size));
}

}  // namespace fecsim
#endif
