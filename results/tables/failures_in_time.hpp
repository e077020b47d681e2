#pragma once

#include "fecsim/results/tables/record_table.hpp"

namespace fecsim {

/// All, detected and silent failures per 10^9 hours (FIT), where so many frames meet the channel.
DerivedFigures failures_in_time(const Record& record, double frames_per_second);

}  // namespace fecsim
