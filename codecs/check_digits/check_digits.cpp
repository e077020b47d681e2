#include <functional>

#include "fecsim/core/registry.hpp"

// Codes that only detect, with the check last.
namespace fecsim {
namespace {

constexpr std::int64_t max_checked_symbols = 1 << 16;

struct CheckRule {
  std::uint32_t values = 10;
  std::uint32_t check_symbols = 1;
  std::uint32_t distance = 2;
  bool is_linear = false;
  /// The check of a message, as one number.
  std::function<std::uint32_t(ConstWord)> check_of{};
  /// For a rule that passes other checks too.
  std::function<bool(ConstWord)> passes{};
};

class CheckedNumber final : public Codec {
 public:
  CheckedNumber(std::uint32_t n, CheckRule rule)
      : Codec({.n = n,
               .k = n - rule.check_symbols,
               .symbol_bits = max_symbol_bits,  // or as many as a smaller alphabet needs
               .detects = rule.distance - 1,
               .bounded_distance = !rule.passes,
               .distance = rule.distance,
               .codeword_independent = rule.is_linear,
               .alphabet = Alphabet(rule.values),
               .acceptance = {.passes_other_checks = rule.passes != nullptr}}),
        rule_(std::move(rule)) {}

  void encode(const Words& messages, Words& words) const override {
    for (std::size_t i = 0; i < messages.size(); ++i) {
      add_bit_range(messages[i], 0, words[i], 0, info().message_bits());
      std::uint32_t check = rule_.check_of(messages[i]);
      for (std::uint32_t j = info().n; j-- > info().k; check /= rule_.values)
        words[i].add(j, check % rule_.values);
    }
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<Checker>(*this);
  }

 private:
  class Checker final : public Decoder {
   public:
    explicit Checker(const CheckedNumber& code) : code_(code) {}

    void decode(WordBatch& batch) override {
      for (std::size_t i = 0; i < batch.words.size(); ++i)
        batch.verdicts.statuses[i] = code_.passes(batch.words[i]) ? Status::clean : Status::failed;
    }

   private:
    const CheckedNumber& code_;
  };

  bool passes(ConstWord word) const {
    if (rule_.passes) return rule_.passes(word);
    return rule_.check_of({word.limbs().data(), info().k, word.symbol_bits()}) == word[info().k];
  }

  CheckRule rule_;
};

/// Of term(symbol, place), where the last symbol has the place 0.
template <typename Term>
std::uint64_t sum_from_the_right(ConstWord word, const Term& term) {
  std::uint64_t sum = 0;
  for (std::uint32_t i = 0; i < word.size(); ++i)
    sum += term(std::uint32_t{word[i]}, word.size() - 1 - i);
  return sum;
}

std::uint64_t plain_sum(ConstWord word) {
  return sum_from_the_right(word,
                            [](std::uint32_t symbol, std::uint32_t /*place*/) { return symbol; });
}

/// A rule whose check brings the sum of the terms to a multiple of `values`.
template <typename Term>
CheckRule weighted_rule(std::uint32_t values, bool is_linear, Term term) {
  return {.values = values, .is_linear = is_linear, .check_of = [=](ConstWord message) {
            return static_cast<std::uint32_t>(
                (values - sum_from_the_right(message, term) % values) % values);
          }};
}

CheckRule isbn_rule() {
  return weighted_rule(
      11, true, [](std::uint32_t digit, std::uint32_t place) { return (place + 2) * digit; });
}

CheckRule ean_rule() {
  return weighted_rule(10, true, [](std::uint32_t digit, std::uint32_t place) {
    return place % 2 == 0 ? 3 * digit : digit;
  });
}

CheckRule luhn_rule() {
  return weighted_rule(10, false, [](std::uint32_t digit, std::uint32_t place) {
    return place % 2 != 0 ? digit : 2 * digit - (digit > 4 ? 9 : 0);
  });
}

CheckRule mod97_rule() {
  const auto rest_of = [](ConstWord digits) {
    std::uint32_t rest = 0;
    for (std::uint32_t i = 0; i < digits.size(); ++i) rest = (10 * rest + digits[i]) % 97;
    return rest;
  };
  return {.check_symbols = 2,
          .check_of = [=](ConstWord message) { return 98 - 100 * rest_of(message) % 97; },
          .passes = [=](ConstWord word) { return rest_of(word) == 1; }};
}

CheckRule mod9_rule() {
  return {.distance = 1,
          .check_of =
              [](ConstWord message) {
                return static_cast<std::uint32_t>(9 - (plain_sum(message) + 1) % 9);
              },
          .passes = [](ConstWord word) { return plain_sum(word) % 9 == 8; }};
}

// RFC 1071. With the carries added back, only zeros sum to 0.
CheckRule internet_rule() {
  constexpr std::uint32_t ones = 0xFFFF;
  const auto sum_of = [](ConstWord word) {
    const std::uint64_t sum = plain_sum(word);
    return static_cast<std::uint32_t>(sum == 0 ? 0 : (sum - 1) % ones + 1);
  };
  return {.values = ones + 1,
          .distance = 1,
          .check_of = [=](ConstWord message) { return ones - sum_of(message); },
          .passes = [=](ConstWord word) { return sum_of(word) == ones; }};
}

}  // namespace

void register_check_digits(Registry& registry) {
  const auto digits = [](std::int64_t least) {
    return Parameter::integer("n", least, max_checked_symbols, "digits, with the check").unnamed();
  };
  const auto of_any_length = [](CheckRule (*rule)()) {
    return [rule](Arguments& arguments) {
      return std::make_shared<CheckedNumber>(arguments.size("n"), rule());
    };
  };
  registry.add_codec({"isbn10",
                      "books; the weights 10, 9, ..., 1 sum to 0 modulo 11, and X is 10",
                      {},
                      {"isbn10"}},
                     [](Arguments&) { return std::make_shared<CheckedNumber>(10, isbn_rule()); });
  registry.add_codec(
      {"ean13", "bar codes; the weights 1, 3, 1, ... sum to 0 modulo 10", {}, {"ean13"}},
      [](Arguments&) { return std::make_shared<CheckedNumber>(13, ean_rule()); });
  registry.add_codec(
      {"luhn", "cards and ISINs; every second digit is doubled", {digits(2)}, {"luhn(16)"}},
      of_any_length(luhn_rule));
  registry.add_codec(
      {"mod97", "IBANs; two digits make the number 1 modulo 97", {digits(3)}, {"mod97(24)"}},
      of_any_length(mod97_rule));
  registry.add_codec(
      {"mod9", "euro notes; the digits sum to 8 modulo 9", {digits(2)}, {"mod9(13)"}},
      of_any_length(mod9_rule));
  registry.add_codec(
      {"internet-checksum",
       "IP, TCP and UDP; the inverted sum of 16-bit symbols, with the carries added back",
       {Parameter::integer("k", 1, max_checked_symbols, "message symbols").unnamed()},
       {"internet-checksum(9)"}},
      [](Arguments& arguments) {
        return std::make_shared<CheckedNumber>(arguments.size("k") + 1, internet_rule());
      });
}

}  // namespace fecsim
