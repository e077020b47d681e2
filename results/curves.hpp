#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "fecsim/results/record.hpp"

namespace fecsim {

/// Records of one codec and method whose channels differ in one parameter, x.
struct Curve {
  std::string channel;  // without x, as in "bsc" or "burst(density=0.5)"
  std::string family;   // the channel's name
  Coordinate axis;      // x, with no meaning in its value; unnamed if the channel has no number
  std::vector<std::size_t> points;  // indices of records, in their order
};

/// For each kind of channel, x is the parameter that takes the most values, unless it has one
/// named `preferred_x`. Curves come in the order of their first records.
std::vector<Curve> find_curves(std::span<const Record> records,
                               const std::string& preferred_x = "");

/// Its name; with its label if it is nested, as b.p of one mix may be another thing in the next.
std::string meaning_of(const Coordinate& coordinate);

double x_of(const Record& record, const Curve& curve);

}  // namespace fecsim
