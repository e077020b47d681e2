#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace fecsim {

/// Distinct positions below n, as in "0 5 7" or "0-99 120". Throws InputError.
std::vector<std::uint32_t> parse_positions(std::string_view text, std::uint32_t n);
/// Long ascending runs are written by their ends.
std::string to_position_list(const std::vector<std::uint32_t>& positions);

}  // namespace fecsim
