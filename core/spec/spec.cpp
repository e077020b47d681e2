#include "fecsim/core/spec/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

using Kind = Spec::Kind;

struct QuotePair {
  std::string_view open;
  std::string_view close;
};
constexpr std::array<QuotePair, 4> quote_pairs{
    {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}}};

/// Undoes what typesetting does to minus signs and spaces.
std::string plain_word(std::string_view text) {
  const std::string dashes = replace_all(replace_all(text, "\u2212", "-"), "\u2013", "-");
  return std::string(trim(replace_all(dashes, "\u00A0", " ")));
}

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  Spec parse() {
    Spec spec = value(0);
    skip_blanks();
    if (at_ != text_.size()) fail("unexpected text");
    return spec;
  }

 private:
  Spec value(int depth) {
    if (depth > max_spec_depth) fail(fmt::format("nested more than {} deep", max_spec_depth));
    for (const QuotePair& quotes : quote_pairs) {
      if (accept(quotes.open)) return quoted(quotes.close);
    }
    if (accept("[")) return {Kind::list, "", items("]", depth)};
    Spec first = word();
    if (accept("(")) return {Kind::call, first.text, items(")", depth)};
    if (!accept(":")) return first;
    Spec step = word();
    if (!accept(":")) fail("a range is start:step:stop; expected a second ':'");
    return {Kind::range, "", {first, step, word()}};
  }

  std::vector<Spec> items(std::string_view close, int depth) {
    std::vector<Spec> result;
    while (!accept(close)) {
      const std::size_t start = at_;
      Spec item = value(depth + 1);
      if (close == ")" && item.kind == Kind::word && accept("=")) {
        const std::string key = item.text;
        item = value(depth + 1);
        item.key = key;
      }
      if (!result.empty()) reject_decimal_comma(result.back(), item, start);
      result.push_back(std::move(item));
      if (accept(close)) break;
      const bool is_path = result.back().text.find('/') != std::string::npos;
      if (!accept(","))
        fail(fmt::format("expected ',' or '{}'{}", close,
                         is_path ? "; a path with brackets needs \"quotes\"" : ""));
    }
    return result;
  }

  // Read as two values, [0,01] would quietly sweep 0 and 1.
  void reject_decimal_comma(const Spec& before, const Spec& after, std::size_t start) {
    const Spec& whole = before.kind == Kind::range ? before.items.back() : before;
    const Spec& fraction = after.kind == Kind::range ? after.items.front() : after;
    const bool touching = is_digit(text_[start - 2]) && is_digit(text_[start]);
    if (!touching || !after.key.empty() || !parse_integer(whole.text)) return;
    const bool leading_zero = fraction.text[0] == '0' && is_digit(fraction.text[1]);
    if (!leading_zero && before.key.empty()) return;
    at_ = start - 1;
    fail(
        fmt::format("'{0},{1}' looks like a decimal comma; write {0}.{1}, or [{0}, {1}] for a list",
                    whole.text, fraction.text));
  }

  Spec word() {
    const std::size_t end = std::min(text_.find_first_of("()[],=:\"", at_), text_.size());
    std::string text = plain_word(text_.substr(at_, end - at_));
    if (text.empty()) fail("expected a name or a value");
    at_ = end;
    return {Kind::word, std::move(text)};
  }

  // A doubled quotation mark stands for itself, so that backslashes in paths need no escape.
  Spec quoted(std::string_view close) {
    std::string text;
    while (true) {
      const std::size_t end = text_.find(close, at_);
      if (end == std::string_view::npos) fail("no closing quote for the string");
      text += text_.substr(at_, end - at_);
      at_ = end + close.size();
      if (!text_.substr(at_).starts_with(close)) return {Kind::quoted, text};
      text += close;
      at_ += close.size();
    }
  }

  void skip_blanks() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool accept(std::string_view token) {
    skip_blanks();
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const std::string where = at_ < text_.size() ? fmt::format("column {}", at_ + 1) : "the end";
    throw InputError(fmt::format("{}: {} (at {})", abbreviate(text_), cause, where));
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

std::string items_to_string(const std::vector<Spec>& items) {
  std::string text;
  bool after_bare_word = false;
  for (const Spec& item : items) {
    // Sizes are written tight, as in bch(255,239), unless that would read as a decimal comma.
    const bool bare_word = item.kind == Kind::word && item.key.empty();
    if (!text.empty()) text += after_bare_word && bare_word && item.text[0] != '0' ? "," : ", ";
    text += to_string(item);
    after_bare_word = bare_word;
  }
  return text;
}

std::string value_to_string(const Spec& spec) {
  switch (spec.kind) {
    case Kind::word:
      break;
    case Kind::quoted:
      return '"' + replace_all(spec.text, "\"", "\"\"") + '"';
    case Kind::call:
      return fmt::format("{}({})", spec.text, items_to_string(spec.items));
    case Kind::list:
      return fmt::format("[{}]", items_to_string(spec.items));
    case Kind::range:
      return fmt::format("{}:{}:{}", spec.items[0].text, spec.items[1].text, spec.items[2].text);
  }
  return spec.text;
}

}  // namespace

Spec parse_spec(std::string_view text) {
  if (trim(text).empty()) throw InputError("a spec is empty; write one such as bch(255,239)");
  if (text.size() > max_spec_bytes) {
    throw InputError(
        fmt::format("{}: a spec may have at most {} bytes", abbreviate(text), max_spec_bytes));
  }
  return Parser(text).parse();
}

std::string to_string(const Spec& spec) {
  return spec.key.empty() ? value_to_string(spec) : spec.key + '=' + value_to_string(spec);
}

std::optional<std::string> item_text(const Spec& spec, std::string_view key) {
  const auto item = std::ranges::find(spec.items, key, &Spec::key);
  return item == spec.items.end() ? std::nullopt : std::optional(item->text);
}

std::string path_step(std::size_t place) {
  return place < 26 ? std::string(1, static_cast<char>('a' + place)) : std::to_string(place + 1);
}

Spec with_item(Spec spec, std::string_view path, const std::optional<std::string>& value) {
  const std::string step(path.substr(0, path.find('.')));
  if (step.size() == path.size()) {
    std::erase_if(spec.items, [&](const Spec& item) { return item.key == step; });
    if (value) spec.items.push_back({Kind::word, *value, {}, step});
    spec.kind = spec.items.empty() ? Kind::word : Kind::call;
    return spec;
  }
  for (std::size_t place = 0; place < spec.items.size(); ++place) {
    Spec& item = spec.items[place];
    if ((item.key.empty() ? path_step(place) : item.key) != step) continue;
    item = with_item(std::move(item), path.substr(step.size() + 1), value);
    break;
  }
  return spec;
}

}  // namespace fecsim
