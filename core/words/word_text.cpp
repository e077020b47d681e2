#include "fecsim/core/words/word_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {

namespace {

/// Numbers such as an ISBN or IBAN are written without spaces. The 10 of an ISBN is X, and letters
/// in a decimal number stand for 10 to 35.
void split_digits(std::string_view run, std::uint32_t values, std::vector<std::string>& symbols) {
  for (const char letter : run) {
    if (values == 11 && (letter == 'X' || letter == 'x')) {
      symbols.emplace_back("10");
    } else if (values == 10 && letter >= 'A' && letter <= 'Z') {
      for (const char digit : std::to_string(letter - 'A' + 10)) symbols.emplace_back(1, digit);
    } else if (letter != '-') {
      symbols.emplace_back(1, letter);
    }
  }
}

std::vector<std::string> split_symbols(std::string_view text, std::uint32_t values) {
  const std::string_view letters = values == 2    ? "01?"
                                   : values == 10 ? "0123456789?-ABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                   : values == 11 ? "0123456789?-Xx"
                                   : values < 10 && !std::has_single_bit(values) ? "0123456789?"
                                                                                 : "";
  const std::string spaced = replace_all(text, "\u00A0", " ");
  std::vector<std::string> symbols;
  for (const std::string_view run : split_words(spaced, " \t,;\"")) {
    if (run.find_first_not_of(letters) != std::string_view::npos || run[0] == '-' ||
        (values == 11 && run == "10")) {
      symbols.emplace_back(run);
    } else {
      split_digits(run, values, symbols);
    }
  }
  return symbols;
}

}  // namespace

void parse_word(std::string_view text, Word word, Word erased, Alphabet alphabet) {
  const bool is_binary = word.symbol_bits() == 1;
  const unsigned top = alphabet.size(word.symbol_bits()) - 1;
  const std::vector<std::string> symbols = split_symbols(text, top + 1);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const bool is_erased = symbols[i] == "?";
    const auto value = is_erased ? 0 : parse_count(symbols[i]);
    if (!value || *value > top || (is_binary && symbols[i].size() > 1)) {
      throw InputError(is_binary ? fmt::format("'{}' is not made of bits", abbreviate(symbols[i]))
                                 : fmt::format("'{}' is not a symbol from 0 to {}",
                                               abbreviate(symbols[i]), top));
    }
    if (i >= word.size()) continue;
    word.add(i, static_cast<Symbol>(*value));
    erased.add(i, is_erased ? 1 : 0);
  }
  if (symbols.size() != word.size()) {
    throw InputError(fmt::format("expected {} {}, found {}", word.size(),
                                 is_binary ? "bits" : "symbols", symbols.size()));
  }
}

std::string to_text(ConstWord word, ConstWord erased) {
  std::string text;
  for (std::uint32_t i = 0; i < word.size(); ++i) {
    if (i > 0 && word.symbol_bits() > 1) text += ' ';
    text += erased[i] != 0 ? "?" : std::to_string(word[i]);
  }
  return text;
}

std::string to_text(SparseWord word, unsigned symbol_bits, std::size_t most_shown) {
  std::vector<std::string> symbols;
  for (const SparseSymbol symbol : word.first(std::min(word.size(), most_shown))) {
    std::string& text = symbols.emplace_back(std::to_string(symbol.position));
    if (symbol.erased != 0) {
      text += '?';
    } else if (symbol_bits > 1) {
      text += fmt::format(":{}", symbol.value);
    }
  }
  if (word.size() > most_shown) symbols.push_back(fmt::format("... ({} in all)", word.size()));
  return symbols.empty() ? "none" : join(symbols, " ");
}

std::vector<Llr> parse_llrs(std::string_view text, Word signs, Word erased) {
  const std::vector<double> values = read_numbers(text);
  if (values.size() != signs.num_bits()) {
    throw InputError(fmt::format("expected {} LLRs, one for each bit, and found {}",
                                 signs.num_bits(), values.size()));
  }
  std::vector<Llr> llrs;
  for (const double value : values) {
    const auto llr = static_cast<float>(std::clamp<double>(value, -Llr::certain, Llr::certain));
    signs.add_bits(llrs.size(), 1, std::signbit(llr) ? 1 : 0);
    if (llr == 0) erased.set(llrs.size() / signs.symbol_bits(), 1);
    llrs.push_back({llr});
  }
  return llrs;
}

}  // namespace fecsim
