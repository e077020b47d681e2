#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <unordered_set>
#include <vector>

#include "fecsim/core/noise/cases.hpp"
#include "fecsim/core/statistics/tally.hpp"

namespace fecsim {

/// What a bounded-distance decoder must do with lists of patterns, from their syndromes alone.
class SyndromeCensus {
 public:
  explicit SyndromeCensus(const Codec& codec);

  /// False if the code has too many checks, or corrects too many patterns.
  bool is_possible() const { return !correctable_.empty(); }
  /// The patterns must have a list, and no erasures.
  const OutcomeCounts& count(const Patterns& patterns);

 private:
  std::uint64_t syndrome_of(SparseWord errors) const;

  FrameShape shape_;
  std::uint32_t radius_;
  std::vector<std::uint64_t> columns_;             // of H, by bit
  std::unordered_set<std::uint64_t> correctable_;  // the syndromes of patterns within the radius
  std::map<std::string, OutcomeCounts> counted_;   // by the name of the list
};

}  // namespace fecsim
