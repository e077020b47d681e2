#include "fecsim/plots/gnuplot/parts.hpp"

#include <fmt/format.h>

#include <array>

#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/labels/wrapping.hpp"

namespace fecsim::gnuplot {

// Gnuplot looks for backquoted commands and macros before it reads escapes, so a character that
// comes as an octal code is only ever text. After a leading 0 it reads up to four digits, so all
// four are written, or a digit that follows would join them.
std::string quote(std::string_view text) {
  std::string literal = "\"";
  for (const unsigned char letter : printable(abbreviate(text, longest_figure_text))) {
    const bool is_special =
        std::string_view("\"'`@\\#;{}&<>").find(letter) != std::string_view::npos;
    literal += is_special ? fmt::format("\\{:04o}", letter) : std::string(1, letter);
  }
  return literal + '"';
}

std::string colour_of(std::size_t style) {
  // Okabe and Ito's palette for colour-blind readers, without its yellow, which fades on white.
  constexpr std::array<const char*, num_colours> colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                         "#E69F00", "#56B4E9", "#000000"};
  return colours.at(style % num_colours);
}

int marker_of(std::size_t style) {
  // Gnuplot's circle, square, triangle, diamond and pentagon, filled and then open. Open
  // triangles are kept for bounds.
  constexpr std::array markers{7, 5, 9, 13, 15, 6, 4, 12, 14};
  return markers.at(style % markers.size());
}

char letter_of(std::size_t style) {
  // v is kept for bounds.
  constexpr std::string_view letters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuwxyz0123456789%&*";
  return letters[style % letters.size()];
}

Look lettered(char letter, std::string colour, bool is_joined) {
  return {fmt::format("with {} pt '{}'", is_joined ? "linespoints lt 0" : "points", letter),
          std::move(colour), letter};
}

}  // namespace fecsim::gnuplot
