#pragma once

#include <cstdint>
#include <utility>

#include "fecsim/core/engine/point.hpp"
#include "fecsim/core/noise/cases.hpp"

namespace fecsim {

/// Which of its codec's guarantees the strata of a point rest on.
enum class Reliance : std::uint8_t { errors, erasures, errors_and_erasures };

Reliance reliance_of(const Point& point);
Reliance reliance_on(const CodeInfo& code, const CaseLaw& law);
Reliance reliance_on(const CodeInfo& code, const WeightLaw& law);

/// The weights up to which the codec promises no failure, and no silent one.
std::pair<std::uint32_t, std::uint32_t> promised_weights(const CodeInfo& code, Reliance reliance);

}  // namespace fecsim
