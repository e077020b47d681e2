#pragma once

#include <memory>

#include "fecsim/codecs/ldpc/tanner_graph.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// One-step majority logic: flips every bit that has more than half of its checks unsatisfied, and
/// fails unless that satisfies all checks. The flips stay even then.
std::unique_ptr<SparseDecoder> make_majority_decoder(const TannerGraph& graph);

}  // namespace fecsim
