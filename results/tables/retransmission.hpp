#pragma once

#include "fecsim/results/tables/record_table.hpp"

namespace fecsim {

/// If each detected frame is sent again, with a round trip of so many frames: the throughput of
/// three protocols, and the share of wrong frames among those that are accepted.
DerivedFigures retransmission_figures(const Record& record, double round_trip);

}  // namespace fecsim
