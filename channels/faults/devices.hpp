#pragma once

#include <algorithm>
#include <cstdint>

#include "fecsim/core/noise/cases.hpp"

namespace fecsim {

/// A frame's bits in consecutive groups of `width`, one for each device. The last may be shorter.
struct Devices {
  FrameShape shape;
  std::uint32_t width = 1;

  std::uint32_t count() const { return (shape.bits() + width - 1) / width; }
  std::uint32_t bits_of(std::uint32_t device) const {
    return std::min(width, shape.bits() - device * width);
  }
  bool are_equal() const { return count() == 1 || shape.bits() % width == 0; }
  /// A bound on the symbols that so many faulty devices touch.
  std::uint32_t most_symbols(std::uint32_t faults) const;
  /// The mean number of wrong bits, with so many of all the devices in error.
  double mean_errors(std::uint32_t faults) const;
};

/// Which devices get a uniform non-zero error: any `chosen` of the first `candidates`, and perhaps
/// the last, which is then no candidate.
struct FaultyDevices {
  Devices devices;
  std::uint32_t candidates = 0;
  std::uint32_t chosen = 0;
  bool has_last = false;

  void draw(Random& random, std::uint64_t frames, Noise& noise) const;
};

/// With `faults` of all the devices in error. A short last device makes for two cases.
CaseLaw cases_of_devices(const Devices& devices, std::uint32_t faults);

}  // namespace fecsim
