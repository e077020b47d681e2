#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace fecsim {

/// Every linear code keeps within the first four. Within the last, one is sure to exist.
enum class Bound : std::uint8_t { singleton, hamming, plotkin, griesmer, gilbert_varshamov };

inline constexpr std::array all_bounds{Bound::singleton, Bound::hamming, Bound::plotkin,
                                       Bound::griesmer, Bound::gilbert_varshamov};

std::string_view to_string(Bound bound);

struct CodeSize {
  std::uint32_t n = 0;
  std::uint32_t k = 0;
  std::uint32_t q = 2;
};

/// The largest distance up to n that the bound allows, or promises.
std::uint32_t largest_distance(Bound bound, CodeSize size);
/// The fewest checks with which it allows, or promises, a distance of at most n.
std::uint32_t fewest_checks(Bound bound, std::uint32_t n, std::uint32_t q, std::uint32_t distance);

/// The radius at which spheres around the codewords would fill the space exactly, if there is one.
std::optional<std::uint32_t> radius_of_perfect_code(CodeSize size);

}  // namespace fecsim
