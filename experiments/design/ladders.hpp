#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace fecsim {

inline constexpr std::uint32_t max_design_bits = 1'000'000;

struct Rung {
  std::uint32_t check_bits = 0;
  std::string spec;
  /// Its t, if `correct=` can lower that, and otherwise zero.
  std::uint32_t radius = 0;

  std::string with_radius(std::uint32_t lower) const;
};

/// Codes that correct more and more.
struct Ladder {
  /// Ladders of one family give one answer between them.
  std::string family;
  std::vector<Rung> rungs{};
};

/// The algebraic codes that hold so many message bits, the plainest families first.
std::vector<Ladder> ladders_for(std::uint32_t message_bits);

}  // namespace fecsim
