#pragma once

#include "fecsim/plots/figure.hpp"

namespace fecsim {

/// Adds the errors that an ML decoder would have made too. `records` are those of the marks.
void add_ml_bound(Panel& panel, const Series& series, const std::vector<const Record*>& records,
                  Metric metric);

/// Adds the exact curve, the bounds and the Shannon limit of a series, where they are known.
/// `record` is any of its points, and `x` the parameter that they differ in.
void add_theory(Panel& panel, const Series& series, const Record& record, const std::string& x,
                Metric metric, Theory& theory);

}  // namespace fecsim
