#pragma once

#include <string>
#include <vector>

#include "fecsim/plots/figure.hpp"

namespace fecsim {

/// One page without scripts or links: the figure, the outcomes by error weight, the records and the
/// provenance.
std::string report_page(const std::string& title, const std::string& svg,
                        const std::vector<FigureSource>& sources);

}  // namespace fecsim
