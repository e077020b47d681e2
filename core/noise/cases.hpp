#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fecsim/core/channel.hpp"
#include "fecsim/core/support/stable_sort.hpp"

// Memory faults do not treat the patterns of one weight alike. They divide into cases instead, such
// as "one device and two stray bits", whose chances are exact.
namespace fecsim {

/// The error patterns of one case.
struct Patterns {
  /// None has more wrong or erased symbols.
  std::uint32_t weight = 0;
  bool has_errors = false;
  bool has_erasures = false;
  /// Whether they are all patterns of `weight` wrong symbols, and all alike.
  bool is_whole_weight = false;
  /// Builds the channel that draws them at random.
  std::function<std::shared_ptr<const Channel>()> sample{};

  /// Set if they form a list of equally likely entries, in which a pattern may come several times.
  std::optional<std::uint64_t> size{};
  /// Builds the channel whose frame i, by Frames::first, carries entry i.
  std::function<std::shared_ptr<const Channel>()> list{};
  /// The same for equal lists on frames of one shape.
  std::string list_name{};
};

struct Case {
  double chance = 0;
  std::shared_ptr<const Patterns> patterns;
};

struct CaseLaw {
  std::vector<Case> cases{};
  /// The chance of all frames that are in none of them.
  double unlisted = 0;
};

/// Equal chances keep their order, so that cases have the same numbers with every library.
template <typename Item>
void put_likeliest_first(std::vector<Item>& items) {
  sort_stably(items, [](const Item& item) { return -item.chance; });
}

/// A channel that the stratified method takes case by case. Its weight_law serves theory alone.
class DivisibleChannel : public Channel {
 public:
  using Channel::Channel;

  virtual CaseLaw case_law() const = 0;
  /// Whether it gives no LLRs, though a part has some that tell more than hard decisions.
  virtual bool loses_llrs() const { return false; }
};

inline const DivisibleChannel* as_divisible(const Channel& channel) {
  return dynamic_cast<const DivisibleChannel*>(&channel);
}

}  // namespace fecsim
