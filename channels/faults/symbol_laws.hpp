#pragma once

#include <optional>

#include "fecsim/channels/faults/devices.hpp"

// The exact chance of each number of wrong symbols, for theory. Each function gives nothing where
// that is not known, or would take over some hundredths of a second.
namespace fecsim {

/// With `faults` of all the devices in error.
std::optional<WeightLaw> law_of_devices(const Devices& devices, std::uint32_t faults);

/// Of frames that follow `a` with chance p, and otherwise `b`.
std::optional<WeightLaw> mix_laws(const WeightLaw& a, const WeightLaw& b, double p);

/// Of frames that get the errors of both. One of the two must be uniform.
std::optional<WeightLaw> add_laws(const WeightLaw& a, const WeightLaw& b, FrameShape shape);

}  // namespace fecsim
