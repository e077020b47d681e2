#include "fecsim/circuits/hdl/layout.hpp"

#include <limits>

#include "fecsim/core/support/text.hpp"

namespace fecsim::hdl {
namespace {

/// The last of the spaces within the fewest brackets that leave a line of some length.
std::size_t outermost_break(std::string_view line) {
  std::size_t best = line.rfind(' ');
  int depth = 0;
  int least_depth = std::numeric_limits<int>::max();
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '(' || line[i] == '{') ++depth;
    if (line[i] == ')' || line[i] == '}') --depth;
    if (line[i] != ' ' || i < line.size() / 3 || depth > least_depth) continue;
    least_depth = depth;
    best = i;
  }
  return best;
}

}  // namespace

std::string statement(std::string_view text, std::size_t indent) {
  constexpr std::size_t page_width = 100;
  std::string lines;
  for (std::size_t margin = indent;; margin = indent + 4) {
    lines.append(margin, ' ');
    if (margin + text.size() <= page_width) break;
    const std::size_t end = outermost_break(text.substr(0, page_width - margin + 1));
    if (end == std::string_view::npos) break;
    lines.append(text.substr(0, end)) += '\n';
    text.remove_prefix(end + 1);
  }
  return lines.append(text) + '\n';
}

std::string comment_lines(std::string_view marker, std::string_view text) {
  std::string lines;
  for (const std::string_view line : split_lines(text))
    lines += std::string(marker) + (line.empty() ? "" : " ") + printable(line) + '\n';
  return lines;
}

std::string hex_digits(std::string_view binary) {
  std::string digits;
  unsigned value = 0;
  for (std::size_t i = 0; i < binary.size(); ++i) {
    value = 2 * value + (binary[i] == '1' ? 1 : 0);
    if ((binary.size() - i) % 4 != 1) continue;
    digits += "0123456789abcdef"[value];
    value = 0;
  }
  return digits;
}

bool is_compound(const Expression& expression) {
  return expression.kind == Expression::Kind::all_of ||
         expression.kind == Expression::Kind::any_of || expression.kind == Expression::Kind::sum;
}

}  // namespace fecsim::hdl
