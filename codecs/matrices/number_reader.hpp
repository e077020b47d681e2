#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

/// The integers of a text, with their lines. Comments run from #, % or // to the end of the line.
class NumberReader {
 public:
  /// Throws InputError for anything else in it.
  explicit NumberReader(std::string_view text);

  std::size_t left() const { return numbers_.size() - at_; }
  /// The number of lines that the rest takes, and of numbers in the first of them.
  std::size_t lines_left() const { return line_lengths().size(); }
  std::size_t left_in_line() const;
  /// How many numbers each of those lines has.
  std::vector<std::size_t> line_lengths() const;
  /// Of the number that was taken last.
  std::uint32_t line() const { return numbers_.empty() ? 1 : numbers_[at_ > 0 ? at_ - 1 : 0].line; }

  /// There must be one that far ahead.
  std::int32_t peek(std::size_t ahead = 0) const { return numbers_[at_ + ahead].value; }
  /// Throws InputError if the text ends here or the number is out of range.
  std::int32_t take(std::string_view what, std::int64_t min, std::int64_t max);

  /// Fails with this cause, at the next number, if any is left.
  void require_end(const std::string& cause);

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct Number {
    std::int32_t value;
    std::uint32_t line;
  };

  std::vector<Number> numbers_;
  std::size_t at_ = 0;
};

/// For a table without any zeros, whose empty cells probably stand for them. Throws InputError.
void refuse_empty_cells(std::string_view text, std::string_view filling);

}  // namespace fecsim
