#include "fecsim/plots/labels/wrapping.hpp"

#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

/// The first byte of a UTF-8 letter has all its width.
double byte_width(char byte, Face face) {
  if ((byte & 0xC0) == 0x80) return 0;
  if (face == Face::terminal) return 1;
  const auto is_among = [byte](std::string_view letters) {
    return letters.find(byte) != std::string_view::npos;
  };
  if (is_among(" ijlI.,:;'|/")) return 3.7;
  if (is_among("frt()[]-!")) return 4.6;
  if ((byte & 0x80) != 0 || is_among("mMW@%")) return 11;
  if ((byte >= 'A' && byte <= 'Z') || is_among("w=<>+&#~^")) return 9.3;
  return 7;
}

/// The bytes of the first line.
std::size_t line_length(std::string_view text, double room, Face face) {
  std::size_t end = 0;
  for (double used = 0; end < text.size(); ++end) {
    const double width = byte_width(text[end], face);
    if (end > 0 && width > 0 && used + width > room) break;
    used += width;
  }
  if (end == text.size()) return end;
  const std::size_t space = text.rfind(' ', end);
  if (space != std::string_view::npos && space > end / 3) return space;
  const std::size_t mark = text.find_last_of("([,/", end - 1);
  return mark != std::string_view::npos && mark > end / 3 ? mark + 1 : end;
}

}  // namespace

double text_width(std::string_view text, Face face) {
  double width = 0;
  for (const char byte : text) width += byte_width(byte, face);
  return width;
}

std::vector<std::string> wrap_text(std::string_view text, double room, Face face) {
  const std::string plain = printable(abbreviate(text, longest_figure_text));
  std::vector<std::string> lines;
  for (std::string_view rest = trim(plain); !rest.empty();) {
    const std::size_t length = line_length(rest, room, face);
    lines.emplace_back(trim(rest.substr(0, length)));
    rest = trim(rest.substr(length));
  }
  return lines;
}

}  // namespace fecsim
