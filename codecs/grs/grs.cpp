#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/lazy.hpp"
#include "fecsim/core/words/prime_powers.hpp"

// Reed and Solomon's own form of their code: the values of the message polynomial at 0 .. n - 1.
namespace fecsim {
namespace {

constexpr std::uint32_t max_grs_length = 4096;

Polynomial with_root(const Field& field, std::uint32_t point) {
  return {field.negate(static_cast<Element>(point)), 1};
}

/// What Lagrange's formula needs.
struct EvaluationPoints {
  EvaluationPoints(const Field& field, std::uint32_t n) {
    for (std::uint32_t i = 0; i < n; ++i)
      vanishing = multiply(field, vanishing, with_root(field, i));
    const Polynomial slope = derivative(field, vanishing);
    for (std::uint32_t i = 0; i < n; ++i)
      slopes.push_back(evaluate(field, slope, static_cast<Element>(i)));
  }

  Polynomial vanishing{1};
  std::vector<Element> slopes;  // of that polynomial, at each point
};

/// S. Gao, "A new algorithm for decoding Reed-Solomon codes", 2003.
class GaoDecoder final : public SparseDecoder {
 public:
  GaoDecoder(const CodeInfo& code, const Field& field, const EvaluationPoints& points)
      : code_(code), field_(field), points_(points) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t word = 0; word < received.size(); ++word) {
      Polynomial whole = interpolate(received[word]);
      std::optional<Polynomial> message = find_message(received[word], whole);
      const bool is_valid = message && compare(received[word], *message);
      if (is_valid) result.corrections.add(flips_);
      result.corrections.end_word();
      result.verdicts.statuses[word] = status_of(is_valid, flips_.size() + erasures_);
      // A word that fails passes on the low terms of the polynomial through it.
      Polynomial& passed_on = is_valid ? *message : whole;
      passed_on.resize(code_.k);
      for (std::uint32_t i = 0; i < code_.k; ++i) {
        if (const Element symbol = passed_on[code_.k - 1 - i]; symbol != 0)
          result.messages.add({i, symbol});
      }
      result.messages.end_word();
    }
  }

 private:
  Polynomial interpolate(SparseWord word) const {
    Polynomial sum(code_.n);
    for (const SparseSymbol symbol : word) {
      checkpoint(4 * std::uint64_t{code_.n});
      // Horner's scheme divides the point's own factor out.
      const Log factor = field_.log(field_.divide(symbol.value, points_.slopes[symbol.position]));
      const Log point = field_.log(static_cast<Element>(symbol.position));
      Element quotient = 0;
      for (std::uint32_t i = code_.n; i-- > 0;) {
        quotient = field_.add(field_.multiply(quotient, point), points_.vanishing[i + 1]);
        sum[i] = field_.add(sum[i], field_.multiply(quotient, factor));
      }
    }
    return sum;
  }

  // Euclid's algorithm, stopped half way, leaves the message times the error locator.
  std::optional<Polynomial> find_message(SparseWord word, Polynomial remainder) {
    erasures_ = std::ranges::count(word, 1, &SparseSymbol::erased);
    if (erasures_ > code_.fills) return std::nullopt;
    Polynomial older = points_.vanishing;
    for (const SparseSymbol symbol : word) {
      if (symbol.erased != 0) older = divide(field_, older, with_root(field_, symbol.position));
    }
    divide(field_, remainder, older);
    Polynomial older_locator;
    Polynomial locator{1};
    while (2 * remainder.size() >= code_.n - erasures_ + code_.k + 2) {
      checkpoint(4 * std::uint64_t{code_.n});
      const Polynomial step = multiply(field_, divide(field_, older, remainder), locator);
      older_locator.resize(step.size());
      add_multiple(field_, step, field_.negate(1), older_locator);
      std::swap(older, remainder);
      std::swap(older_locator, locator);
    }
    Polynomial message = divide(field_, remainder, locator);
    return remainder.empty() && message.size() <= code_.k ? std::optional(std::move(message))
                                                          : std::nullopt;
  }

  /// Fills flips_. False if the codeword lies beyond the radius.
  bool compare(SparseWord word, PolynomialView message) {
    symbols_.assign(code_.n, {0, 0});
    for (const SparseSymbol symbol : word) symbols_[symbol.position] = symbol;
    flips_.clear();
    std::uint32_t errors = 0;
    for (std::uint32_t i = 0; i < code_.n; ++i) {
      const Symbol flips = evaluate(field_, message, static_cast<Element>(i)) ^ symbols_[i].value;
      if (flips != 0) flips_.push_back({i, flips});
      errors += flips != 0 && symbols_[i].erased == 0 ? 1 : 0;
    }
    return errors <= code_.corrects;
  }

  const CodeInfo& code_;
  const Field& field_;
  const EvaluationPoints& points_;
  std::uint32_t erasures_ = 0;
  std::vector<SparseSymbol> symbols_, flips_;
};

class EvaluationCode final : public LinearCodec {
 public:
  EvaluationCode(CodeInfo code, Field field)
      : LinearCodec(std::move(code)), field_(std::move(field)) {}

  void encode(const Words& messages, Words& words) const override {
    Polynomial message(info().k);
    for (std::size_t index = 0; index < messages.size(); ++index) {
      for (std::uint32_t i = 0; i < info().k; ++i) message[i] = messages[index][info().k - 1 - i];
      for (std::uint32_t i = 0; i < info().n; ++i)
        words[index].add(i, evaluate(field_, message, static_cast<Element>(i)));
    }
  }
  std::unique_ptr<SparseDecoder> make_sparse_decoder() const override {
    return std::make_unique<GaoDecoder>(info(), field_, *points_);
  }

 private:
  Field field_;
  Lazy<EvaluationPoints> points_{[this] { return EvaluationPoints(field_, info().n); }};
};

std::shared_ptr<const Codec> make_grs(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = arguments.size("k");
  if (k >= n) throw InputError(fmt::format("k must be below n = {}", n));
  std::uint32_t least = n;
  while (!as_prime_power(least)) ++least;
  if (!arguments.has("q")) arguments.set("q", std::int64_t{least});
  Field field = Field::of_size(arguments.size("q"));
  if (field.size() < n)
    throw InputError(fmt::format("n can be at most q; this length needs q={} or more", least));
  CodeInfo code =
      bounded_distance_code(field, n, k, n - k + 1, take_radius(arguments, (n - k) / 2));
  code.systematic = false;
  return std::make_shared<EvaluationCode>(std::move(code), std::move(field));
}

}  // namespace

void register_grs(Registry& registry) {
  registry.add_codec({"grs",
                      "Reed-Solomon as values; those of the message polynomial at 0 to n - 1, "
                      "decoded by Gao's method",
                      {Parameter::integer("n", 2, max_grs_length, "length in symbols").unnamed(),
                       Parameter::integer("k", 1, max_grs_length, "message symbols").unnamed(),
                       Parameter::integer("q", 2, max_alphabet_size,
                                          "the field is GF(q); by default the smallest that fits n")
                           .optional(),
                       radius_parameter()},
                      {"grs(5,3, q=5)", "grs(16,9)", "grs(20,11, q=27, correct=3)"}},
                     make_grs);
}

}  // namespace fecsim
