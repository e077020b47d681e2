#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace fecsim {

enum class Medium : std::uint8_t { svg, png, pdf, terminal };

struct Canvas {
  Medium medium = Medium::terminal;
  unsigned terminal_columns = 100;
  bool terminal_colour = false;
};

// What the scripts of all figures are made of.
namespace gnuplot {

inline constexpr const char* grey = "#777777";
inline constexpr std::size_t num_colours = 7;

/// A string that is only ever text.
std::string quote(std::string_view text);
std::string colour_of(std::size_t style);
/// A point type. With its colour, it tells 63 styles apart.
int marker_of(std::size_t style);
char letter_of(std::size_t style);

struct Look {
  std::string style;  // as in "with lines lw 2"
  std::string colour = "black";
  char letter = '.';  // stands for it in the legend of a terminal
};

/// For a terminal: a letter at each point, and if `is_joined` dots between them.
Look lettered(char letter, std::string colour, bool is_joined = false);

/// Data in one look. Without data it is only an entry of the legend, and without a label none.
struct Layer {
  std::string data;
  Look look;
  std::string label{};
};

struct Plot {
  std::string title;
  std::string settings;  // commands, which also hold for the plots after it
  std::vector<Layer> layers{};
  std::vector<std::string> notes{};  // below the legend
};

}  // namespace gnuplot
}  // namespace fecsim
