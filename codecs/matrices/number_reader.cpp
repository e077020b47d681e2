#include "fecsim/codecs/matrices/number_reader.hpp"

#include <fmt/format.h>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {

void refuse_empty_cells(std::string_view text, std::string_view filling) {
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++number;
    const std::string cells = replace_all(uncommented(line), " ", "");
    for (const char* gap : {",,", ";;", "\t\t"}) {
      if (cells.find(gap) < cells.find_last_not_of(",;\t") &&
          cells.find_first_not_of(",;\t") != std::string::npos)
        throw InputError(fmt::format("line {}: a cell is empty; write {} there", number, filling));
    }
  }
}

NumberReader::NumberReader(std::string_view text) {
  const std::string plain = untypeset(std::string(text));
  std::uint32_t line = 0;
  for (const std::string_view content : split_lines(plain)) {
    ++line;
    for (const std::string_view word : split_words(uncommented(content), " \t\v\f\r,;\"")) {
      const auto value = parse_integer(word);
      if (!value || *value != static_cast<std::int32_t>(*value)) {
        throw InputError(
            fmt::format("line {}: '{}' is not a whole number below 2^31; a comment starts with #",
                        line, abbreviate(word, 40)));
      }
      numbers_.push_back({static_cast<std::int32_t>(*value), line});
    }
  }
}

std::vector<std::size_t> NumberReader::line_lengths() const {
  std::vector<std::size_t> lengths;
  for (std::size_t i = at_; i < numbers_.size(); ++i) {
    if (i == at_ || numbers_[i].line != numbers_[i - 1].line) lengths.push_back(0);
    ++lengths.back();
  }
  return lengths;
}

std::size_t NumberReader::left_in_line() const {
  std::size_t end = at_;
  while (end < numbers_.size() && numbers_[end].line == numbers_[at_].line) ++end;
  return end - at_;
}

std::int32_t NumberReader::take(std::string_view what, std::int64_t min, std::int64_t max) {
  if (left() == 0) fail(fmt::format("the file ends before {}", what));
  const std::int32_t value = numbers_[at_++].value;
  if (value < min || value > max) {
    fail(fmt::format("{} must be from {} to {}, not {}", what, min, max, value));
  }
  return value;
}

void NumberReader::require_end(const std::string& cause) {
  if (left() == 0) return;
  ++at_;
  fail(cause);
}

void NumberReader::fail(const std::string& cause) const {
  throw InputError(fmt::format("line {}: {}", line(), cause));
}

}  // namespace fecsim
