#pragma once

#include "fecsim/codecs/turbo/extrinsic_transfer.hpp"
#include "fecsim/plots/gnuplot/parts.hpp"

namespace fecsim {

struct ExitCurves {
  std::string channel;
  std::array<TransferCurve, 2> halves;
  Trajectory path{};
};

/// The second half has its axes swapped, so that the path runs between the two curves.
std::string exit_chart_script(const std::string& title, const std::vector<ExitCurves>& charts,
                              const Canvas& canvas);

}  // namespace fecsim
