#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fecsim/core/intervals.hpp"
#include "fecsim/core/tally.hpp"

namespace fecsim {

/// What the decoder did with patterns of one weight.
struct Stratum {
  std::uint32_t weight = 0;
  double chance = 0;  // that the channel gives this weight
  bool is_enumerated = false;
  Tally tally{};

  bool operator==(const Stratum&) const = default;
};

/// The measurements of the stratified method.
struct Strata {
  std::vector<Stratum> measured{};  // ascending by weight
  /// The codec's guarantee: weights up to these cannot fail, or cannot fail silently.
  std::uint32_t safe_weight = 0;
  std::uint32_t loud_weight = 0;
  /// The chance of the weights that are neither measured nor safe.
  double omitted_chance = 1;

  bool operator==(const Strata&) const = default;
};

enum class Metric : std::uint8_t {
  fer,
  ber,
  message_error_rate,
  detected_rate,
  miscorrection_rate,
  undetected_rate,
  word_error_rate,  // of a composition's parts; for a plain code, the same as fer
};

/// The events behind a metric. They are single unless they are bits or words.
ClusteredCount count_events(const Tally& tally, Metric metric);

/// Whether the stratum's rate is known without error, by enumeration or by the guarantee.
bool is_settled(const Strata& strata, const Stratum& stratum, Metric metric);

/// Weights the rates of the strata by their chances. A frame has `units` bits or words.
/// docs/statistics.md has the method.
Estimate estimate_stratified(const Strata& strata, Metric metric, std::uint64_t units = 1,
                             double tail = usual_tail);

}  // namespace fecsim
