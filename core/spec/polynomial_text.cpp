#include "fecsim/core/spec/polynomial_text.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <cstdint>

#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr unsigned wide_bits = 128;

/// Lower case, with plain digits for raised ones, and without what only marks an exponent.
std::string plain_terms(std::string_view text) {
  std::string plain(text);
  constexpr std::string_view raised =
      "\u2070 \u00B9 \u00B2 \u00B3 \u2074 \u2075 \u2076 \u2077 \u2078 \u2079";
  int digit = 0;
  for (const std::string_view letter : split_words(raised, " "))
    plain = replace_all(plain, letter, std::to_string(digit++));
  for (const char* mark : {"^", "**", "{", "}", " ", "\t", "\u00A0"})
    plain = replace_all(plain, mark, "");
  for (char& letter : plain)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return plain;
}

}  // namespace

std::optional<WidePolynomial> parse_polynomial_number(std::string_view text) {
  text = trim(text);
  const std::size_t prefix = text.size() > 2 && text[0] == '0'
                                 ? std::string_view("bBoOxX").find(text[1])
                                 : std::string_view::npos;
  if (prefix == std::string_view::npos) return parse_count(text);
  const unsigned digit_bits = prefix < 2 ? 1 : 2 + prefix / 2;
  WidePolynomial value = 0;
  for (const char& letter : text.substr(2)) {
    unsigned digit = 0;
    if (letter == '_' && value != 0) continue;
    if (std::from_chars(&letter, &letter + 1, digit, 1 << digit_bits).ec != std::errc() ||
        value >> (wide_bits - digit_bits) != 0)
      return std::nullopt;
    value = value << digit_bits | digit;
  }
  return value;
}

std::optional<std::vector<PolynomialTerm>> parse_terms(std::string_view text) {
  std::string plain = replace_all(replace_all(plain_terms(text), "*", ""), "-", "+-");
  if (plain.starts_with("+-")) plain.erase(0, 1);
  const std::size_t first_letter = plain.find_first_of("xdz");
  if (first_letter == std::string::npos || ('+' + plain + '+').find("++") != std::string::npos)
    return std::nullopt;
  const auto number_or_one = [](std::string_view digits) -> std::optional<std::uint64_t> {
    if (digits.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
    return digits.empty() ? 1 : parse_count(digits);
  };
  std::vector<PolynomialTerm> terms;
  for (std::string_view term : split_words(plain, "+")) {
    const bool is_negative = term[0] == '-';
    term.remove_prefix(is_negative ? 1 : 0);
    const std::size_t letter = term.find(plain[first_letter]);
    const auto coefficient = number_or_one(term.substr(0, letter));
    const auto power =
        letter == std::string_view::npos ? 0 : number_or_one(term.substr(letter + 1));
    if (term.empty() || !coefficient || !power ||
        std::ranges::count(terms, *power, &PolynomialTerm::power) > 0)
      return std::nullopt;
    terms.push_back({*coefficient, *power, is_negative});
  }
  return terms;
}

std::optional<WidePolynomial> parse_polynomial_terms(std::string_view text) {
  const auto terms = parse_terms(text);
  if (!terms) return std::nullopt;
  WidePolynomial sum = 0;
  for (const PolynomialTerm& term : *terms) {
    if (term.coefficient != 1 || term.is_negative || term.power >= wide_bits) return std::nullopt;
    sum |= WidePolynomial{1} << term.power;
  }
  return sum;
}

std::optional<WidePolynomial> parse_polynomial(std::string_view text) {
  if (const auto number = parse_polynomial_number(text)) return number;
  // A lone x1021 is more likely a number that lost its zero.
  return text.find('+') != std::string_view::npos ? parse_polynomial_terms(text) : std::nullopt;
}

unsigned count_coefficients(WidePolynomial polynomial) {
  const auto high = static_cast<std::uint64_t>(polynomial >> 64);
  return high != 0 ? 64 + std::bit_width(high)
                   : std::bit_width(static_cast<std::uint64_t>(polynomial));
}

WidePolynomial reflect(WidePolynomial bits, unsigned width) {
  WidePolynomial reflected = 0;
  for (unsigned i = 0; i < width; ++i) reflected = reflected << 1 | (bits >> i & 1);
  return reflected;
}

}  // namespace fecsim
