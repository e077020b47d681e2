#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fecsim {

/// The paths of list decoders for some frames. Each path has a lane, and the lanes of a frame are
/// neighbours. LLRs and bits come in rows with a value for each lane. An LLR is a float, or an int8
/// in ones' complement; both have a sign at zero. A bit is a zero with its sign.
class PathList {
 public:
  /// The most free bits that can be decided together.
  static constexpr std::uint32_t max_run = 32;

  /// Each frame starts with one path, and has the next power of 2 from `list_size` on in lanes.
  void start(std::uint32_t list_size, std::size_t num_frames, std::size_t num_lanes);

  /// By lane; infinite where there is no path.
  std::span<const float> costs() const { return costs_; }

  template <typename Value>
  void add_costs(const Value* row);

  /// For a run of free bits whose `bits` are the signs of their `llrs`, and whose least size is in
  /// `weakest`: keeps the cheapest of all ways to go on. If that changes any path, it sets
  /// `parents`, the lane that each comes from, and gives true.
  template <typename Value>
  bool fork(const Value* llrs, std::uint32_t num_rows, const Value* weakest, Value* bits,
            std::int32_t* parents);

  /// For codes with parity bits. Each free bit is entered, with the parents of its fork if any.
  template <typename Value>
  void enter_for_parity(std::uint32_t place, const Value* bits, const std::int32_t* parents);
  template <typename Value>
  void decide_parity(std::uint32_t place, const Value* llrs, Value* bits);

 private:
  struct Branch {
    float cost;
    std::uint32_t flips;  // by row
  };

  template <typename Value>
  void fork_frame(std::size_t first, const Value* llrs, std::uint32_t num_rows,
                  const Value* weakest, std::int32_t* parents);
  float worst_cost() const;
  /// Gives the lane of the worst path, which a path of this cost takes over.
  std::uint32_t replace_worst(float cost);

  std::size_t list_size_ = 0, stride_ = 0, used_lanes_ = 0;
  std::vector<float> costs_, costs_before_;
  std::vector<std::uint32_t> flips_;  // by lane; zero between forks
  std::vector<std::uint64_t> heap_;   // cost and lane, the worst on top
  std::vector<Branch> branches_;
  std::vector<std::uint8_t> parities_, parities_before_;  // by lane, a bit for each remainder
};

}  // namespace fecsim
