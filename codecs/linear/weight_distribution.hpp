#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fecsim/codecs/matrices/standard_form.hpp"

namespace fecsim {

/// The exact number of codewords of each weight in symbols, from 0 up.
struct WeightDistribution {
  std::vector<std::string> counts;  // in decimal
  std::vector<double> logs;         // their natural logarithms; minus infinity for none

  /// Nothing if the counts end before it.
  std::optional<std::uint32_t> minimum_distance() const;
};

/// Up to `max_weight` or n. It is known for MDS codes, and for linear codes whose weights can be
/// counted.
std::optional<WeightDistribution> weight_distribution(const Codec& codec, std::uint32_t max_weight);

/// Where the weight distribution is known.
std::optional<std::uint32_t> minimum_distance(const Codec& codec);

std::optional<std::uint32_t> minimum_distance(const StandardForm& form);

/// Whether the code or its dual is small enough: a dimension of 26 for q = 2, and about 15 for q
/// = 3.
bool can_count_weights(std::uint32_t n, std::uint32_t k, std::uint32_t q);

}  // namespace fecsim
