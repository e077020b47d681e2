#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

/// A figure shows no more of one text.
inline constexpr std::size_t longest_figure_text = 400;

/// Widths count points of 11-point DejaVu Sans on a page, and columns in a terminal.
enum class Face : std::uint8_t { page, terminal };

/// On a page, an estimate that errs on the wide side.
double text_width(std::string_view text, Face face);

/// Lines no wider than `room`. They break at a space, or else after a bracket, comma or slash.
std::vector<std::string> wrap_text(std::string_view text, double room, Face face);

}  // namespace fecsim
