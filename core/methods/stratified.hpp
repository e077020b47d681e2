#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>

#include "fecsim/core/engine/engine.hpp"

namespace fecsim {

/// A decoder failed on a pattern that its codec promises to handle. The message has the pattern.
class BrokenGuarantee : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The stratified method: measures the decoder weight by weight, or case by case where the channel
/// divides so, and spends its effort on those that dominate the interval.
///
/// The patterns of a weight form a fixed sequence, of which a point uses a prefix that depends on
/// that point alone. Where the sequence does not depend on the channel's parameters, the counts of
/// each prefix are kept for the next points of the same codec.
class Stratifier {
 public:
  explicit Stratifier(Workers& workers) : workers_(workers) {}

  /// The counterpart of `simulate`. Throws BrokenGuarantee.
  Progress measure(const Point& point, const StopRule& rule, Progress progress = Progress(),
                   const Supervision& supervision = {});

 private:
  class Run;

  Workers& workers_;
  std::string cached_codec_;
  std::map<std::string, Tally> cache_;  // by sequence and number of patterns
};

}  // namespace fecsim
