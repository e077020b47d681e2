#include "fecsim/codecs/bounded/alternant.hpp"

#include <algorithm>
#include <functional>

#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/checkpoint.hpp"

namespace fecsim {

class AlternantDecoding::Worker final : public SparseDecoder {
 public:
  explicit Worker(const AlternantDecoding& tables)
      : tables_(tables),
        field_(tables.field_),
        solver_(make_solver(tables.solver_, field_, false)) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t word = 0; word < received.size(); ++word) {
      const bool is_valid = locate_errata(received[word]) && find_values();
      if (is_valid) result.corrections.add(errors_);
      result.verdicts.statuses[word] = status_of(is_valid, errata_.size());
      result.corrections.end_word();
    }
  }

 private:
  template <typename Add>
  void compute_syndromes(SparseWord word, const Add& add) {
    syndromes_.assign(tables_.num_syndromes_, 0);
    for (const SparseSymbol symbol : word) {
      checkpoint(syndromes_.size());
      const Column column = tables_.columns_[symbol.position];
      const Log value = field_.log(symbol.value);
      Log power = column.multiplier;
      const std::size_t count =
          symbol.position == tables_.position_of_zero_ ? 1 : syndromes_.size();
      for (Element& syndrome : std::span(syndromes_).first(count)) {
        syndrome = add(syndrome, field_.multiply(value, power));
        power = field_.log_of_product(power, column.location);
      }
    }
  }

  Element location_of(std::uint32_t position) const {
    return field_.exp(tables_.columns_[position].location);
  }

  void include_erasures(Polynomial& polynomial) const {
    for (const std::uint32_t position : errata_) {
      checkpoint(polynomial.size());
      multiply_by_linear(field_, polynomial, location_of(position));
    }
  }

  /// Fills errata_, with the erasures first, and their locator.
  bool locate_errata(SparseWord word) {
    errata_.clear();
    for (const SparseSymbol symbol : word) {
      if (symbol.erased != 0) errata_.push_back(symbol.position);
    }
    const std::size_t erasures = errata_.size();
    if (erasures > tables_.num_syndromes_) return false;
    field_.characteristic() == 2
        ? compute_syndromes(word, std::bit_xor())
        : compute_syndromes(word, [&](Element a, Element b) { return field_.add(a, b); });

    // Past its first terms, the product with the erasure locator sees only the errors.
    product_ = syndromes_;
    include_erasures(product_);
    const std::uint32_t left = tables_.num_syndromes_ - erasures;
    const PolynomialView errors = solver_->solve(PolynomialView(product_).subspan(erasures, left),
                                                 std::min(tables_.code_.corrects, left / 2));
    if (errors.empty()) return false;
    locator_.assign(errors.begin(), errors.end());
    include_erasures(locator_);
    add_roots(errors);
    const auto found = errata_.begin() + erasures;
    return errata_.size() == locator_.size() - 1 &&
           std::find_first_of(found, errata_.end(), errata_.begin(), found) == errata_.end();
  }

  // An error at the location zero lengthens the recurrence, and leaves its last coefficient zero.
  void add_roots(PolynomialView locator) {
    if (locator.back() == 0) {
      if (tables_.position_of_zero_ == nowhere) return;
      errata_.push_back(tables_.position_of_zero_);
      locator = locator.first(locator.size() - 1);
    }
    if (locator.size() == 1) return;
    for (const std::uint32_t place : tables_.chien_.find(locator, scratch_)) {
      const std::uint32_t position = tables_.positions_.empty() ? place : tables_.positions_[place];
      if (position != nowhere) errata_.push_back(position);
    }
  }

  // Forney: error * multiplier = -X evaluator(1/X) / locator'(1/X), with evaluator = locator *
  // syndromes. What is left of the first syndrome belongs to the location zero.
  bool find_values() {
    const std::size_t degree = errata_.size();
    const std::uint32_t p = field_.characteristic();
    errors_.clear();
    product_.assign(degree, 0);
    derivative_.clear();  // for p = 2 in x^2, as its odd terms vanish
    for (std::size_t i = 0; i < degree; ++i) {
      add_multiple(field_, PolynomialView(syndromes_).first(degree - i), locator_[i],
                   std::span(product_).subspan(i));
      if (p != 2)
        derivative_.push_back(field_.multiply(locator_[i + 1], static_cast<Element>((i + 1) % p)));
      if (p == 2 && i % 2 == 0) derivative_.push_back(locator_[i + 1]);
    }
    Element rest = syndromes_[0];
    for (const std::uint32_t position : errata_) {
      if (position == tables_.position_of_zero_) continue;
      checkpoint(degree);
      const Element inverse = field_.divide(1, location_of(position));
      const Element slope =
          evaluate(field_, derivative_, p == 2 ? field_.multiply(inverse, inverse) : inverse);
      const Element term = field_.divide(evaluate(field_, product_, inverse),
                                         field_.negate(field_.multiply(slope, inverse)));
      rest = field_.subtract(rest, term);
      if (!add_error(position, term)) return false;
    }
    return rest == 0 || add_error(tables_.position_of_zero_, rest);
  }

  /// False if it is no symbol of the code.
  bool add_error(std::uint32_t position, Element times_multiplier) {
    const Element value =
        field_.divide(times_multiplier, field_.exp(tables_.columns_.at(position).multiplier));
    if (value != 0) errors_.push_back({position, value});
    return value < tables_.code_.symbol_values();
  }

  const AlternantDecoding& tables_;
  const Field& field_;
  std::unique_ptr<KeyEquationSolver> solver_;
  Polynomial syndromes_, product_, locator_, derivative_;
  std::vector<std::uint32_t> errata_;
  std::vector<SparseSymbol> errors_;
  ChienSearch::Scratch scratch_;
};

AlternantChecks AlternantChecks::of_cyclic_code(const Field& field, std::uint32_t n,
                                                std::uint32_t count, std::uint32_t first_root,
                                                std::uint32_t step) {
  AlternantChecks checks{.count = count, .step = step};
  for (std::uint32_t position = 0; position < n; ++position) {
    const std::int64_t exponent = std::int64_t{step} * (n - 1 - position);
    checks.locations.push_back(field.power_of_alpha(exponent));
    checks.multipliers.push_back(field.power_of_alpha(exponent * first_root));
  }
  return checks;
}

AlternantDecoding::AlternantDecoding(const CodeInfo& code, const Field& field,
                                     const AlternantChecks& checks, Solver solver)
    : code_(code),
      field_(field),
      num_syndromes_(checks.count),
      solver_(solver),
      chien_(field, checks.step != 0 ? code.n : field.order(), code.corrects,
             std::max(checks.step, 1U)),
      positions_(checks.step != 0 ? 0 : field.order(), nowhere) {
  for (std::uint32_t position = 0; position < code.n; ++position) {
    const Log location = field.log(checks.locations[position]);
    columns_.push_back({location, field.log(checks.multipliers[position])});
    if (checks.locations[position] == 0) {
      position_of_zero_ = position;
    } else if (checks.step == 0) {
      positions_[field.order() - 1 - location.value] = position;
    }
  }
}

std::unique_ptr<SparseDecoder> AlternantDecoding::make_decoder() const {
  return subtracting_errors(code_, std::make_unique<Worker>(*this));
}

}  // namespace fecsim
