#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <cctype>
#include "fecsim/codecs/matrices/matrix_builder.hpp"
#include "fecsim/codecs/matrices/number_reader.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

/// Whether commas stand within blocks, which something else then keeps apart.
bool commas_join_shifts(std::string_view text) {
  for (const std::string_view line : split_lines(text)) {
    const std::string cells =
        replace_all(replace_all(trim(uncommented(line)), ", ", ","), " ,", ",");
    const std::size_t comma = cells.find(',');
    if (comma < cells.find_last_not_of(",;]} ") && split_words(cells, " \t;[]{}").size() > 1 &&
        cells.find('=') == std::string::npos)
      return true;
  }
  return false;
}

/// Reads a text in which a block may be a sum. Each sum stands in `numbers` as its place in a
/// table, above INT32_MIN, so that blocks are counted like plain numbers.
class BlockReader {
 public:
  BlockReader(std::string_view text, bool commas_join)
      : numbers(with_sums_replaced(untypeset(std::string(text)), commas_join)) {}

  std::vector<std::int32_t> take_block() {
    if (numbers.left() > 0) {
      if (const auto place = static_cast<std::size_t>(std::int64_t{numbers.peek()} - INT32_MIN);
          place < sums_.size()) {
        numbers.take("a shift", INT32_MIN, 0);
        return sums_[place];
      }
    }
    const std::int32_t shift = numbers.take("a shift", -1, INT32_MAX);
    return shift < 0 ? std::vector<std::int32_t>() : std::vector{shift};
  }

 private:
  std::string replace_block(std::string_view block) {
    if (block == "-") return "-1";
    const std::vector<std::string_view> terms = split_words(block, "+&, ");
    std::vector<std::int32_t> shifts;
    for (const std::string_view term : terms) {
      const auto shift = term.find_first_not_of("0123456789") == std::string_view::npos
                             ? parse_count(term)
                             : std::nullopt;
      if (terms.size() == 1 || !shift || *shift > INT32_MAX) return std::string(block);
      shifts.push_back(static_cast<std::int32_t>(*shift));
    }
    if (shifts.empty()) return "";
    sums_.push_back(shifts);
    return std::to_string(INT32_MIN + static_cast<std::int64_t>(sums_.size()) - 1);
  }

  // Within quotes or round brackets, commas join shifts even where they otherwise part blocks.
  std::string with_sums_replaced(const std::string& text, bool commas_join) {
    std::string plain;
    for (const std::string_view line : split_lines(text)) {
      std::string block;
      bool is_enclosed = false;
      for (const char letter :
           replace_all(replace_all(uncommented(line), " + ", "+"), " & ", commas_join ? "+" : " ") +
               '\n') {
        const bool is_mark = letter == '"' || letter == '(' || letter == ')';
        if (is_mark) is_enclosed = !is_enclosed;
        const bool parts = std::string_view(" \t;[]{}\\").find(letter) != std::string_view::npos ||
                           (letter == ',' && !commas_join);
        if (!is_mark && letter != '\n' && (is_enclosed || !parts)) {
          block += letter;
        } else if (letter == ')' && block.find_first_of("+&, ") == std::string::npos) {
          plain +=
              '(' + std::exchange(block, "") + ") ";  // to be refused: a spreadsheet's -1 is (1)
        } else if (!block.empty()) {
          plain += replace_block(std::exchange(block, "")) + ' ';
        }
      }
      plain += '\n';
    }
    return plain;
  }

  std::vector<std::vector<std::int32_t>> sums_;

 public:
  NumberReader numbers;
};

struct BaseMatrix {
  struct Circulant {
    std::uint32_t row, column, shift;
  };

  std::uint32_t num_columns = 0, num_rows = 0, size = 0;
  std::vector<Circulant> circulants{};
  std::vector<bool> is_sent{};
};

void read_shifts(BlockReader& blocks, BaseMatrix& base, std::string_view source_of_width) {
  NumberReader& numbers = blocks.numbers;
  const bool by_line = numbers.lines_left() - base.num_rows <= 1;
  for (std::uint32_t row = 0; row < base.num_rows; ++row) {
    const std::size_t in_line = by_line ? numbers.left_in_line() : 0;
    for (std::uint32_t column = 0; column < base.num_columns; ++column) {
      for (const std::uint32_t shift : blocks.take_block())
        base.circulants.push_back({row, column, shift});
      if (by_line && base.num_rows > 1 && in_line != base.num_columns)
        numbers.fail(fmt::format("{} shifts, but {} has {} block columns", in_line, source_of_width,
                                 base.num_columns));
    }
    if (base.circulants.size() * base.size > max_matrix_ones)
      numbers.fail(fmt::format("more than the limit of {} ones", max_matrix_ones));
  }
}

void read_sent_columns(NumberReader& numbers, BaseMatrix& base) {
  base.is_sent.assign(base.num_columns, true);
  if (numbers.left() == 0) return;
  for (std::uint32_t column = 0; column < base.num_columns; ++column) {
    base.is_sent[column] =
        numbers.take("a flag in the line of sent columns, after the last row,", 0, 1) != 0;
  }
  if (std::count(base.is_sent.begin(), base.is_sent.end(), true) == 0)
    numbers.fail("no column is sent");
  numbers.require_end("more numbers than the header allows");
}

MatrixFile lift(const BaseMatrix& base) {
  const std::int64_t size = base.size;
  const auto num_sent =
      static_cast<std::uint32_t>(std::count(base.is_sent.begin(), base.is_sent.end(), true));
  std::vector<std::uint32_t> places;
  std::uint32_t next_sent = 0;
  std::uint32_t next_punctured = num_sent;
  places.reserve(base.num_columns);
  for (const bool sent : base.is_sent) places.push_back(sent ? next_sent++ : next_punctured++);
  MatrixBuilder builder(base.num_rows * size, base.num_columns * size);
  std::size_t reduced = 0;
  for (const auto [row, column, shift] : base.circulants) {
    reduced += shift >= size ? 1 : 0;
    for (std::int64_t i = 0; i < size; ++i)
      builder.add(row * size + i, places[column] * size + (i + shift) % size);
  }
  MatrixFile matrix = builder.finish();
  matrix.num_punctured = (base.num_columns - num_sent) * base.size;
  if (matrix.num_punctured > 0) matrix.columns_in_file.resize(matrix.columns.size());
  for (std::uint32_t column = 0; column < matrix.columns_in_file.size(); ++column)
    matrix.columns_in_file[places[column / size] * size + column % size] = column;
  if (reduced > 0)
    matrix.notes.push_back(
        fmt::format("{} shifts were reduced modulo the circulant size {}", reduced, size));
  return matrix;
}

/// Whether there is a line for each block column, and perhaps one more, as long as a column.
bool lines_show_other_shape(const NumberReader& numbers, const BaseMatrix& base) {
  const std::vector<std::size_t> lengths = numbers.line_lengths();
  return base.num_columns != base.num_rows && lengths.size() - base.num_columns <= 1 &&
         std::ranges::all_of(lengths, [&](std::size_t length) { return length == base.num_rows; });
}

MatrixFile read_qc(BlockReader blocks) {
  NumberReader& numbers = blocks.numbers;
  BaseMatrix base;
  base.num_columns = numbers.take("the number of block columns", 1, max_matrix_side);
  base.num_rows = numbers.take("the number of block rows", 1, max_matrix_side);
  base.size = numbers.take("the circulant size", 1,
                           max_matrix_side / std::max(base.num_columns, base.num_rows));
  const bool has_other_shape = lines_show_other_shape(numbers, base);
  const bool is_swapped = has_other_shape && base.num_columns < base.num_rows;
  if (is_swapped) std::swap(base.num_columns, base.num_rows);
  read_shifts(blocks, base, "the header");
  read_sent_columns(numbers, base);
  MatrixFile matrix = lift(base);
  matrix.was_misread = is_swapped;
  if (is_swapped) {
    matrix.notes.push_back(
        fmt::format("the header has rows and columns swapped; took the {} block rows and {} block "
                    "columns that the lines show",
                    base.num_rows, base.num_columns));
  } else if (has_other_shape && base.num_rows > 1) {
    matrix.notes.push_back(
        fmt::format("read the shifts row by row, {} to a row, across the lines; if each line is a "
                    "block column, transpose them",
                    base.num_columns));
  }
  return matrix;
}

/// Blanks the first lines for as long as they are mostly words, so that the others keep their
/// numbers.
std::string without_titles(std::string_view text) {
  std::string blanks;
  for (const std::string_view line : split_lines(text)) {
    const std::vector<std::string_view> words = split_words(uncommented(line), " \t,;\"");
    const auto is_word = [](std::string_view word) {
      return std::isalpha(static_cast<unsigned char>(word[0])) != 0;
    };
    if (!words.empty() && 2 * std::ranges::count_if(words, is_word) < std::ssize(words))
      return blanks.append(text.substr(line.data() - text.data()));
    blanks += '\n';
  }
  return blanks;
}

}  // namespace

// The header settles what commas do, as only one way can give its number of blocks.
MatrixFile parse_qc(std::string_view text) {
  if (commas_join_shifts(text)) {
    try {
      return read_qc({text, true});
    } catch (const InputError& first) {
      try {
        return read_qc({text, false});
      } catch (const InputError&) {
        throw InputError(first.what());
      }
    }
  }
  return read_qc({text, false});
}

MatrixFile parse_base_graph(std::string_view text, std::uint32_t circulant) {
  const std::string rows = without_titles(text);
  if (untypeset(rows).find('-') == std::string::npos) refuse_empty_cells(rows, "-1");
  BlockReader blocks(rows, commas_join_shifts(rows));
  const std::size_t longest_side =
      std::max(blocks.numbers.left_in_line(), blocks.numbers.lines_left());
  if (longest_side == 0) throw InputError("the matrix has no rows");
  if (longest_side * circulant > max_matrix_side)
    throw InputError(
        fmt::format("for this base graph, z can be at most {}", max_matrix_side / longest_side));
  BaseMatrix base{static_cast<std::uint32_t>(blocks.numbers.left_in_line()),
                  static_cast<std::uint32_t>(blocks.numbers.lines_left()), circulant};
  read_shifts(blocks, base, "the first row");
  base.is_sent.assign(base.num_columns, true);
  return lift(base);
}

}  // namespace fecsim
