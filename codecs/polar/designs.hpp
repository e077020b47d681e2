#pragma once

#include <string_view>

#include "fecsim/core/spec/permutation.hpp"

// Orders of the bits of u, from the least reliable up.
namespace fecsim {

inline constexpr std::uint32_t max_nr_polar_size = 1024;

/// That of 5G, for a power of 2 up to max_nr_polar_size.
Permutation nr_polar_order(std::uint32_t size);

/// By the Gaussian approximation, for a channel whose LLRs have this mean.
Permutation gaussian_polar_order(std::uint32_t size, double mean_llr);

struct ListedOrder {
  Permutation order;
  bool was_backwards = false;
};

/// From a file, which may be for a longer code. Throws InputError.
ListedOrder parse_polar_order(std::string_view text, std::uint32_t size);

}  // namespace fecsim
