#include "fecsim/codecs/polar/path_list.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/codecs/polar/polar_block.hpp"

namespace fecsim {
namespace {

float llr_size(float llr) {
  return std::abs(llr);
}
float llr_size(std::int8_t llr) {
  return static_cast<std::int8_t>(llr ^ llr >> 7);
}

bool says_one(float llr) {
  return std::signbit(llr);
}
bool says_one(std::int8_t llr) {
  return llr < 0;
}

void set_lane_bit(float& bit, bool is_one) {
  bit = std::bit_cast<float>(std::uint32_t{is_one} << 31);
}
void set_lane_bit(std::int8_t& bit, bool is_one) {
  bit = static_cast<std::int8_t>(-int{is_one});
}

// Floats without a sign are in the order of their bits.
std::uint64_t heap_entry(float cost, std::size_t lane) {
  return std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32 | lane;
}

}  // namespace

void PathList::start(std::uint32_t list_size, std::size_t num_frames, std::size_t num_lanes) {
  list_size_ = list_size;
  stride_ = std::bit_ceil(list_size);
  used_lanes_ = num_frames * stride_;
  costs_.assign(num_lanes, HUGE_VALF);
  for (std::size_t first = 0; first < used_lanes_; first += stride_) costs_[first] = 0;
  costs_before_.resize(list_size);
  flips_.assign(num_lanes, 0);
  heap_.resize(list_size);
  parities_.assign(num_lanes, 0);
}

template <typename Value>
void PathList::add_costs(const Value* row) {
  float* costs = costs_.data();
  for (std::size_t lane = 0, end = used_lanes_; lane < end; ++lane) costs[lane] += row[lane];
}

float PathList::worst_cost() const {
  return std::bit_cast<float>(static_cast<std::uint32_t>(heap_[0] >> 32));
}

std::uint32_t PathList::replace_worst(float cost) {
  const auto lane = static_cast<std::uint32_t>(heap_[0]);
  const std::uint64_t entry = heap_entry(cost, lane);
  std::size_t hole = 0;
  for (std::size_t child = 1; child < list_size_; hole = child, child = 2 * hole + 1) {
    child += child + 1 < list_size_ && heap_[child + 1] > heap_[child] ? 1 : 0;
    if (heap_[child] < entry) break;
    heap_[hole] = heap_[child];
  }
  heap_[hole] = entry;
  costs_[lane] = cost;
  return lane;
}

template <typename Value>
bool PathList::fork(const Value* llrs, std::uint32_t num_rows, const Value* weakest, Value* bits,
                    std::int32_t* parents) {
  const std::size_t width = costs_.size();
  const float* costs = costs_.data();
  bool has_changed = false;
  for (std::size_t first = 0; first < used_lanes_; first += stride_) {
    const std::size_t end = first + list_size_;
    float worst = 0;
    float best_flip = HUGE_VALF;
    for (std::size_t lane = first; lane < end; ++lane) {
      worst = std::max(worst, costs[lane]);
      best_flip = std::min(best_flip, costs[lane] + weakest[lane]);
    }
    if (best_flip >= worst) continue;
    if (!has_changed) std::iota(parents, parents + width, 0);
    has_changed = true;
    fork_frame(first, llrs, num_rows, weakest, parents);
    for (std::size_t lane = first; lane < end; ++lane) {
      const std::uint32_t flips = flips_[lane];
      if (flips == 0) continue;
      flips_[lane] = 0;
      const Value* from = llrs + parents[lane];
      for (std::size_t row = 0; row < num_rows; ++row)
        set_lane_bit(bits[row * width + lane],
                     says_one(from[row * width]) != ((flips >> row & 1) != 0));
    }
  }
  return has_changed;
}

// The bits are independent, so a branch that is too dear now has no cheaper branches of its own.
template <typename Value>
void PathList::fork_frame(std::size_t first, const Value* llrs, std::uint32_t num_rows,
                          const Value* weakest, std::int32_t* parents) {
  const std::size_t width = costs_.size();
  for (std::size_t path = 0; path < list_size_; ++path) {
    costs_before_[path] = costs_[first + path];
    heap_[path] = heap_entry(costs_before_[path], first + path);
  }
  std::ranges::make_heap(heap_);
  for (std::size_t parent = first; parent < first + list_size_; ++parent) {
    const float cost = costs_before_[parent - first];
    if (cost + weakest[parent] >= worst_cost()) continue;
    branches_.assign(1, {cost, 0});
    for (std::uint32_t row = 0; row < num_rows; ++row) {
      const float size = llr_size(llrs[row * width + parent]);
      if (cost + size >= worst_cost()) continue;
      for (std::size_t i = 0, count = branches_.size(); i < count; ++i) {
        const Branch branch{branches_[i].cost + size, branches_[i].flips | 1U << row};
        if (branch.cost >= worst_cost()) continue;
        const std::uint32_t lane = replace_worst(branch.cost);
        parents[lane] = static_cast<std::int32_t>(parent);
        flips_[lane] = branch.flips;
        branches_.push_back(branch);
      }
    }
  }
}

template <typename Value>
void PathList::enter_for_parity(std::uint32_t place, const Value* bits,
                                const std::int32_t* parents) {
  parities_before_ = parities_;
  for (std::size_t lane = 0; lane < used_lanes_; ++lane) {
    parities_[lane] = parities_before_[parents != nullptr ? parents[lane] : lane] ^
                      int { says_one(bits[lane]) } << place % PolarBlock::parity_period;
  }
}

template <typename Value>
void PathList::decide_parity(std::uint32_t place, const Value* llrs, Value* bits) {
  for (std::size_t lane = 0; lane < costs_.size(); ++lane) {
    const bool is_one = (parities_[lane] >> place % PolarBlock::parity_period & 1) != 0;
    if (is_one != says_one(llrs[lane])) costs_[lane] += llr_size(llrs[lane]);
    set_lane_bit(bits[lane], is_one);
  }
}

template void PathList::add_costs(const float*);
template void PathList::add_costs(const std::int8_t*);
template bool PathList::fork(const float*, std::uint32_t, const float*, float*, std::int32_t*);
template bool PathList::fork(const std::int8_t*, std::uint32_t, const std::int8_t*, std::int8_t*,
                             std::int32_t*);
template void PathList::enter_for_parity(std::uint32_t, const float*, const std::int32_t*);
template void PathList::enter_for_parity(std::uint32_t, const std::int8_t*, const std::int32_t*);
template void PathList::decide_parity(std::uint32_t, const float*, float*);
template void PathList::decide_parity(std::uint32_t, const std::int8_t*, std::int8_t*);

}  // namespace fecsim
