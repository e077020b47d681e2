#pragma once

#include <cstdint>
#include <optional>

#include "fecsim/core/engine/point.hpp"
#include "fecsim/core/noise/cases.hpp"

// Error patterns listed one after another. A list takes the place of the channel, so the engine
// that simulates also proves.
namespace fecsim {

/// Frame i of `point` carries pattern i, for i below `size`.
struct PatternList {
  Point point;
  std::uint64_t size = 0;
  /// False if the list holds only a sample of its kind of pattern.
  bool is_complete = true;
};

/// The number of patterns of `weight` hits, if it is at most frame_limit.
std::optional<std::uint64_t> count_patterns(const CodeInfo& code, std::uint32_t weight,
                                            Hits hits = Hits::symbols);

/// All of them; erasures come with every guess. count_patterns must give a number.
PatternList list_patterns(const NamedCodec& codec, std::uint32_t weight, Hits hits = Hits::symbols);

/// Bursts of `length` bits at every offset. Short bursts come with every filling between their
/// first and last bit; longer ones solid and with one random filling.
PatternList list_bursts(const NamedCodec& codec, std::uint32_t length);

/// Endless random patterns of one weight from the law of a point's channel. A weight past the
/// law's list stands for all such.
Point sample_patterns(const Point& point, const WeightLaw& law, std::uint32_t weight);

/// All patterns of `weight` hits, for a case.
Patterns uniform_case(FrameShape shape, Hits hits, std::uint32_t weight);

/// The patterns of the case with this number, from 1, in the law of a point's channel: their list,
/// or endless random ones.
Point case_patterns(const Point& point, const CaseLaw& law, std::uint32_t number, bool is_listed);

/// Builds a point from its specs, also one that the functions above made.
Point rebuild_point(const Registry& registry, const NamedCodec& codec, const std::string& channel,
                    Method method, std::uint64_t seed);

}  // namespace fecsim
