#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fecsim/results/check/silent_shares.hpp"
#include "fecsim/results/check/syndrome_census.hpp"
#include "fecsim/results/record.hpp"

namespace fecsim {

/// Exact rates, worked out without a decoder. It keeps what it knows of the last codec. Specs that
/// the registry refuses have no theory.
class Theory {
 public:
  explicit Theory(const Registry& registry) : registry_(registry) {}

  /// For a bounded-distance decoder: the frame error rate on any channel with a law of weights, and
  /// the three kinds of failure where patterns of one weight are alike and the code's weight
  /// distribution is known. All four on memory faults with few enough patterns. For no code at all,
  /// the bit error rate too.
  std::optional<double> rate(const std::string& codec, const Spec& channel, Metric metric);

  /// For a bounded-distance decoder on a channel with a law of weights. Exact rates or bounds are
  /// worked out only where sampling has a hard time, or leaves them to theory.
  std::optional<SilentTheory> silent_theory(const Point& point);

  /// Frame error rates on white noise with BPSK or QPSK: about the least that any code of this size
  /// can have; and, for a soft decoder, the most that ML has, where the code's weights are known.
  std::optional<double> normal_approximation(const std::string& codec, const Spec& channel);
  std::optional<double> union_bound(const std::string& codec, const Spec& channel);

  struct Limit {
    double x;
    bool is_soft;
  };
  /// The value of the channel's parameter at which its capacity equals the code's rate.
  /// `bit_by_bit` asks for Channel::bitwise_capacity.
  std::optional<Limit> shannon_limit(const std::string& codec, const Spec& channel,
                                     const Coordinate& x, bool bit_by_bit = false);

 private:
  void take_up(const NamedCodec& codec);
  std::optional<Point> point_of(const std::string& codec, const Spec& channel);
  bool find_shares(std::uint32_t max_weight);
  std::optional<double> rate_by_weights(const Channel& noise, Metric metric);
  std::optional<double> rate_by_cases(const CaseLaw& law, Metric metric);

  const Registry& registry_;
  NamedCodec codec_;
  std::vector<SilentShares> shares_, most_shares_;  // by weight: exact, and upper bounds
  std::optional<std::vector<double>> log_weights_;  // empty if they are not known
  std::optional<SyndromeCensus> census_;
};

/// The channel with another value for one parameter, which may be nested.
Spec with_parameter(Spec channel, const std::string& name, double value);

}  // namespace fecsim
