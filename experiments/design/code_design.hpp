#pragma once

#include <algorithm>

#include "fecsim/experiments/design/rate_finder.hpp"

namespace fecsim {

struct DesignRequest {
  std::uint32_t message_bits = 0;
  Spec channel{};
  double fer = 0;
  std::optional<double> silent{};
  std::size_t most_answers = 5;

  std::uint32_t most_check_bits() const { return std::max(4 * message_bits, 256U); }
};

struct DesignAnswer {
  NamedCodec codec;
  KnownRate fer;
  KnownRate silent;
};

struct Design {
  /// The best of each family, by check bits, as far as those stay near twice the fewest.
  std::vector<DesignAnswer> answers;
  /// Codes before the first answer that may well meet the targets, though that could not be shown.
  std::vector<std::string> unsettled;
};

/// Throws InputError if the channel serves none of the codes.
Design design_codes(const DesignRequest& request, const Registry& registry, Workers& workers);

}  // namespace fecsim
