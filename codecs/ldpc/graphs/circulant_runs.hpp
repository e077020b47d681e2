#pragma once

#include <vector>

#include "fecsim/codecs/ldpc/graphs/tanner_graph.hpp"

namespace fecsim {

/// The quasi-cyclic structure of a graph, as far as it has one. Its bits form blocks, and its
/// checks form runs in which each takes the next bit of each block, going round at the block's end.
struct CirculantRuns {
  struct Run {
    std::uint32_t first_row = 0;
    std::uint32_t num_rows = 1;
    /// Unless two of these checks share a bit, working on them at once is working on them in order.
    bool shares_bits = false;
  };
  /// Whether a run goes on past a check that shares a bit with it, to the end of its block row.
  enum class Sharing : std::uint8_t { ends_run, allowed };

  /// Finds the size of the blocks from where the checks go round. Any graph has such runs, if only
  /// of one check each.
  explicit CirculantRuns(const TannerGraph& graph, Sharing sharing = Sharing::ends_run);

  /// The share of so many lanes that the runs would keep busy.
  double share_of_lanes(const TannerGraph& graph, std::size_t lanes) const;

  std::uint32_t block_size = 1;
  std::vector<Run> runs;
};

}  // namespace fecsim
