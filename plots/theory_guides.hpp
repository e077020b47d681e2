#pragma once

#include "fecsim/plots/figure.hpp"

namespace fecsim {

/// Adds the exact curve and the Shannon limit of a series, where they are known. `record` is any of
/// its points, and `x` the parameter that they differ in.
void add_theory(Panel& panel, const Series& series, const Record& record, const std::string& x,
                Metric metric, Theory& theory);

}  // namespace fecsim
