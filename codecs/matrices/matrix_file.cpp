#include "fecsim/codecs/matrices/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "fecsim/codecs/matrices/matrix_builder.hpp"
#include "fecsim/codecs/matrices/npy_array.hpp"
#include "fecsim/codecs/matrices/number_reader.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

// Tells the formats apart, and names the likely cause where none fits.
namespace fecsim {
namespace {

/// What a text looks like, before any format is assumed.
struct Outline {
  explicit Outline(const std::string& text) {
    for (const std::string_view line : split_lines(untypeset_text = untypeset(text))) {
      const std::vector<std::string_view> words =
          split_words(uncommented(line), " \t\v\f,;\"[]{}()");
      if (words.empty()) continue;
      if (lengths.empty()) first_line = words;
      lengths.push_back(words.size());
      for (const std::string_view word : words) {
        has_zero_blocks |= word[0] == '-';
        has_three_digits |= word.size() >= 3 &&
                            word.find_first_not_of("0123456789") == std::string_view::npos &&
                            word.find_first_not_of("01") != std::string_view::npos;
        if (word.find_first_not_of("01") != std::string_view::npos) ++num_other_words;
      }
    }
  }
  Outline(const Outline&) = delete;

  std::optional<std::uint64_t> header(std::size_t i) const {
    return i < first_line.size() ? parse_count(first_line[i]) : std::nullopt;
  }
  bool is_rectangle() const {
    return lengths.size() > 1 && std::ranges::count(lengths, lengths[0]) == std::ssize(lengths);
  }
  bool may_be_addresses() const {
    return !has_zero_blocks && has_three_digits && lengths.size() >= 5 &&
           std::ranges::min(lengths) >= 2 && std::ranges::max(lengths) <= 30 &&
           lengths[0] >= lengths.back() && lengths[0] >= 3;
  }
  /// "N M q", and then the weights, with or without their largest.
  bool is_nonbinary_alist() const {
    if (lengths.size() < 4 || lengths[0] != 3 || has_zero_blocks || header(2) < 3U) return false;
    const std::size_t first = lengths[1] == 2 ? 2 : 1;
    return lengths[first] == header(0) && lengths[first + 1] == header(1);
  }

  std::string untypeset_text;
  std::vector<std::string_view> first_line;
  std::vector<std::size_t> lengths;
  bool has_zero_blocks = false;
  bool has_three_digits = false;
  std::size_t num_other_words = 0;  // than runs of bits
};

std::optional<MatrixFile> attempt(const std::function<MatrixFile()>& parse, std::string& fault) {
  try {
    return parse();
  } catch (const InputError& error) {
    fault = error.what();
    return std::nullopt;
  }
}

[[noreturn]] void refuse_text(const Outline& outline, bool is_named,
                              const std::string& header_fault, const std::string& rows_fault) {
  if (outline.is_nonbinary_alist())
    throw InputError(fmt::format(
        "this is an alist file of a matrix over GF({}), and fecsim reads no non-binary matrices",
        *outline.header(2)));
  if (outline.may_be_addresses() && (outline.lengths[0] > 3 || outline.is_rectangle())) {
    throw InputError(
        "it has no header, and looks like a DVB address table: add n=, the code's length, such as "
        "n=16200 or n=64800" +
        std::string(outline.is_rectangle() ? "; or z=, if it is a base graph" : ""));
  }
  if (outline.has_zero_blocks && !outline.lengths.empty() &&
      (outline.is_rectangle() || (outline.lengths[0] > 3 && outline.lengths.size() > 1)))
    throw InputError(
        "it has no header, and looks like a base graph of shifts: add z=, the circulant size");
  const bool has_header = outline.header(0) && outline.header(1) &&
                          (outline.lengths[0] <= 4 || outline.lengths.size() == 1) &&
                          !outline.is_rectangle();
  throw InputError(is_named || (has_header && outline.num_other_words > 0) ? header_fault
                                                                           : rows_fault);
}

MatrixFile parse_text(const std::string& text, const std::string& name,
                      const MatrixOptions& options) {
  const bool is_named = name.ends_with(".alist") || name.ends_with(".qc");
  std::string header_fault;
  std::string rows_fault;
  const auto as_rows = [&] { return attempt([&] { return parse_bit_rows(text); }, rows_fault); };
  if (auto matrix = is_named || options.circulant != 0 ? std::nullopt : as_rows())
    return std::move(*matrix);

  const Outline outline(text);
  if (outline.lengths.empty()) throw InputError("the matrix has no rows");
  const bool starts_like_qc = outline.lengths[0] == 3 && outline.header(2);
  const auto with_header = [&] {
    const bool is_qc = name.ends_with(".qc") || (!name.ends_with(".alist") && starts_like_qc);
    return attempt([&] { return is_qc ? parse_qc(text) : parse_alist(text, options.order); },
                   header_fault);
  };
  if (options.circulant != 0) {
    auto matrix = starts_like_qc && !outline.is_rectangle() ? with_header() : std::nullopt;
    if (!matrix) return parse_base_graph(text, options.circulant);
    if (outline.header(2) == options.circulant) return std::move(*matrix);
    throw InputError(
        fmt::format("its header gives the circulant size {}; leave z out, or remove the header",
                    *outline.header(2)));
  }
  if (auto matrix = with_header()) return std::move(*matrix);
  if (auto matrix = is_named ? as_rows() : std::nullopt) return std::move(*matrix);
  if (options.length != 0 && !outline.has_zero_blocks && outline.lengths[0] >= 3 &&
      !outline.is_nonbinary_alist())
    return parse_address_table(text, options.length);
  refuse_text(outline, is_named && !outline.is_rectangle(), header_fault, rows_fault);
}

MatrixFile parse_any(std::string_view bytes, const std::string& name,
                     const MatrixOptions& options) {
  if (bytes.starts_with(NpyArray::magic)) return parse_npy(bytes, options.circulant);
  if (bytes.starts_with("PK\x03\x04")) return parse_npz(bytes, options.circulant);
  if (bytes.starts_with("\x1F\x8B")) throw InputError("it is compressed; unpack it with gunzip");
  if (bytes.starts_with("MATLAB ") &&
      bytes.substr(0, 30).find("MAT-file") != std::string_view::npos)
    throw InputError(
        "it is a MAT-file; save the matrix as text, with writematrix(full(H), 'H.csv')");
  const std::string text = decode_text(bytes);
  if (!fold_name(text.substr(0, 200)).starts_with("%%matrixmarket"))
    return parse_text(text, name, options);
  if (options.circulant != 0) throw InputError("z is for a base graph in plain text or .npy");
  return parse_matrix_market(text);
}

}  // namespace

MatrixFile parse_matrix_file(std::string_view bytes, std::string_view path,
                             const MatrixOptions& options) {
  MatrixFile matrix = parse_any(bytes, fold_name(path), options);
  if (const std::size_t n = matrix.columns.size() - matrix.num_punctured;
      options.length != 0 && options.length != n)
    throw InputError(fmt::format("the matrix has n = {}; n= is for an address table", n));
  return matrix;
}

}  // namespace fecsim
