#include "fecsim/cli/console/word_input.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <string>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::cli {
namespace {

constexpr std::size_t max_piece_bytes = 1 << 27;

// One line. But a zero byte or a UTF-16 mark means wide letters, which cannot be cut at a byte.
std::string read_piece() {
  std::string piece;
  bool is_wide = false;
  for (int byte = 0; (byte = getchar_unlocked()) != EOF;) {
    piece += static_cast<char>(byte);
    is_wide |= byte == 0 || piece == "\xFF\xFE" || piece == "\xFE\xFF";
    if (byte == '\n' && !is_wide) break;
    if (piece.size() > max_piece_bytes) throw InputError("a line is over the limit of 128 MiB");
  }
  return piece;
}

}  // namespace

void for_each_input_line(const std::function<void(std::string_view)>& visit) {
  std::size_t number = 0;
  for (std::string piece; !(piece = read_piece()).empty();) {
    const std::string text =
        blaming(fmt::format("line {}", number + 1), [&] { return decode_text(piece); });
    for (const std::string_view line : split_lines(text)) {
      blaming(fmt::format("line {}", ++number), [&] {
        const std::string_view content = trim(uncommented(line));
        refuse_spreadsheet_error(content);
        if (content.find_first_not_of(",; \t") != std::string_view::npos) visit(content);
      });
    }
  }
}

}  // namespace fecsim::cli
