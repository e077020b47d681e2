#include "fecsim/core/support/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

#include "fecsim/core/error.hpp"

namespace fecsim {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substitution = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substitution, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

template <typename Number, typename... Format>
std::optional<Number> parse_whole_text(std::string_view text, Format... format) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, format...);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

/// The code and the length of the UTF-8 letter that the text starts with. A byte that starts none
/// gives the noncharacter U+FFFF.
std::pair<char32_t, std::size_t> first_letter(std::string_view text) {
  constexpr std::pair<char32_t, std::size_t> invalid{0xFFFF, 1};
  const auto first = static_cast<unsigned char>(text[0]);
  const std::size_t size = std::countl_one(first);
  if (size == 0) return {first, 1};
  if (size == 1 || size > 4 || size > text.size()) return invalid;
  char32_t code = first & (0x7F >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0) != 0x80) return invalid;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  const bool is_valid =
      code >= least.at(size - 2) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return is_valid ? std::pair{code, size} : invalid;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t found = 0; (found = text.find(from)) != std::string_view::npos;) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::string untypeset(std::string text) {
  for (const auto& [typeset, plain] : {std::pair{"\u201C", "\""},
                                       {"\u201D", "\""},
                                       {"\u201E", "\""},
                                       {"\u2018", "'"},
                                       {"\u2019", "'"},
                                       {"\u2212", "-"},
                                       {"\u2013", "-"},
                                       {"\u00A0", " "}}) {
    text = replace_all(text, typeset, plain);
  }
  return text;
}

std::string abbreviate(std::string_view text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return std::string(text);
  while (max_bytes > 0 && (text[max_bytes] & 0xC0) == 0x80) --max_bytes;  // inside a UTF-8 letter
  return std::string(text.substr(0, max_bytes)) + "...";
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, size] = first_letter(text);
    const bool is_noncharacter = (code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFE) == 0xFFFE;
    if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
      result += ' ';
    } else {
      result += is_noncharacter ? "\uFFFD" : text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return result;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find('\n');
    for (const char letter : printable(text.substr(0, end))) {
      const bool is_special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
      escaped += is_special ? "&#" + std::to_string(letter) + ';' : std::string(1, letter);
    }
    if (end != std::string_view::npos) escaped += '\n';
  }
  return escaped;
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != text.npos;) {
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
    at += words.back().size();
  }
  return words;
}

std::string fold_name(std::string_view name) {
  std::string folded;
  for (const char letter : trim(name)) {
    if (letter == ' ' || letter == '-' || letter == '_') continue;
    folded += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return folded;
}

std::optional<std::size_t> find_name(std::string_view name, const std::vector<std::string>& names) {
  const std::string folded = fold_name(name);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (fold_name(names[i]) == folded) return i;
  }
  return std::nullopt;
}

std::string suggest(std::string_view name, const std::vector<std::string>& names) {
  const std::string folded = fold_name(name.substr(0, 100));
  std::size_t best_distance = (folded.size() + 1) / 3 + 1;
  const std::string* best = nullptr;
  for (const std::string& candidate : names) {
    const std::size_t distance = edit_distance(folded, fold_name(candidate));
    if (distance < best_distance) {
      best_distance = distance;
      best = &candidate;
    }
  }
  if (best != nullptr) return "did you mean '" + *best + "'?";
  return names.empty() ? "there are none" : "choose from " + join(names, ", ");
}

std::size_t look_up_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& names) {
  if (const auto index = find_name(name, names)) return *index;
  throw InputError("unknown " + std::string(kind) + " '" + abbreviate(name) + "'; " +
                   suggest(name, names));
}

std::optional<double> parse_real(std::string_view text) {
  const auto value = parse_whole_text<double>(trim(text));
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return *value + 0.0;  // -0 becomes 0
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  text = trim(text);
  if (text.starts_with("0x") || text.starts_with("0X")) {
    return parse_whole_text<std::uint64_t>(text.substr(2), 16);
  }
  if (const auto plain = parse_whole_text<std::uint64_t>(text)) return plain;
  const auto real = parse_whole_text<long double>(text);
  if (!real || !(*real >= 0 && *real < 0x1p64L) || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::uint64_t>(*real);
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  text = trim(text);
  const bool negative = text.starts_with('-');
  const auto size = parse_count(text.substr(negative ? 1 : 0));
  if (!size || *size > std::numeric_limits<std::int64_t>::max()) return std::nullopt;
  const auto value = static_cast<std::int64_t>(*size);
  return negative ? -value : value;
}

std::string with_thousands(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

}  // namespace fecsim
