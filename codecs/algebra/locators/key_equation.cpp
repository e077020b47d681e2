#include "fecsim/codecs/algebra/locators/key_equation.hpp"

#include <algorithm>
#include <utility>

#include "fecsim/core/checkpoint.hpp"

namespace fecsim {
namespace {

/// Below this degree, a step is too short to be worth a checkpoint.
constexpr std::size_t long_locator = 64;

/// Massey, "Shift-register synthesis and BCH decoding", 1969.
template <bool AddsByXor>
class BerlekampMassey final : public KeyEquationSolver {
 public:
  BerlekampMassey(const Field& field, bool binary) : field_(field), stride_(binary ? 2 : 1) {}

  PolynomialView solve(PolynomialView syndromes, std::uint32_t radius) override {
    const std::size_t count = syndromes.size();
    if (locator_.size() <= count) resize(count + 1);
    for (std::size_t i = 0; i < count; ++i) syndrome_logs_[i] = field_.log(syndromes[i]);
    std::fill_n(locator_.begin(), radius + 1, 0);
    locator_[0] = 1;
    Log* logs = locator_logs_.data();
    Log* previous = previous_logs_.data();  // the locator before its length last grew
    Log* spare = spare_logs_.data();
    logs[0] = previous[0] = spare[0] = field_.log(1);
    std::size_t length = 0;
    std::size_t previous_length = 0;
    Element previous_discrepancy = 1;

    // In a binary code, every second discrepancy is zero.
    for (std::size_t i = 0, shift = 1; i < count; i += stride_, shift += stride_) {
      Element discrepancy = syndromes[i];
      for (std::size_t j = 1; j <= length; ++j) {
        discrepancy = add(discrepancy, field_.multiply(logs[j], syndrome_logs_[i - j]));
      }
      if (length >= long_locator) checkpoint(length);
      if (discrepancy == 0) continue;
      const std::size_t new_length = std::max(length, i + 1 - length);
      if (new_length > radius) return {};
      const Element ratio = field_.divide(discrepancy, previous_discrepancy);
      const Log scale = field_.log(AddsByXor ? ratio : field_.negate(ratio));
      for (std::size_t j = 0; j <= previous_length; ++j) {
        locator_[j + shift] = add(locator_[j + shift], field_.multiply(previous[j], scale));
      }
      for (std::size_t j = 1; j <= new_length; ++j) spare[j] = field_.log(locator_[j]);
      std::swap(logs, spare);
      if (new_length == length) continue;
      std::swap(previous, spare);
      previous_length = std::exchange(length, new_length);
      previous_discrepancy = discrepancy;
      shift = 0;
    }
    return {locator_.data(), length + 1};
  }

 private:
  Element add(Element a, Element b) const { return AddsByXor ? a ^ b : field_.add(a, b); }

  void resize(std::size_t size) {
    locator_.resize(size);
    for (auto* logs : {&syndrome_logs_, &locator_logs_, &previous_logs_, &spare_logs_}) {
      logs->resize(size);
    }
  }

  const Field& field_;
  std::size_t stride_;
  Polynomial locator_;
  std::vector<Log> syndrome_logs_, locator_logs_, previous_logs_, spare_logs_;
};

bool generates(const Field& field, PolynomialView recurrence, PolynomialView syndromes) {
  for (std::size_t i = recurrence.size() - 1; i < syndromes.size(); ++i) {
    Element sum = 0;
    for (std::size_t j = 0; j < recurrence.size(); ++j) {
      sum = field.add(sum, field.multiply(recurrence[j], syndromes[i - j]));
    }
    if (sum != 0) return false;
  }
  return true;
}

/// Sugiyama's method: Euclid's algorithm on x^N and the syndrome polynomial, stopped half way.
class Euclid final : public KeyEquationSolver {
 public:
  explicit Euclid(const Field& field) : field_(field) {}

  PolynomialView solve(PolynomialView syndromes, std::uint32_t radius) override {
    older_remainder_.assign(syndromes.size(), 0);
    older_remainder_.push_back(1);
    remainder_.assign(syndromes.begin(), syndromes.end());
    drop_leading_zeros(remainder_);
    older_locator_.clear();
    locator_.assign(1, 1);
    while (remainder_.size() > syndromes.size() / 2) {
      while (older_remainder_.size() >= remainder_.size()) {
        checkpoint(syndromes.size());
        const std::size_t shift = older_remainder_.size() - remainder_.size();
        const Element quotient = field_.divide(older_remainder_.back(), remainder_.back());
        subtract_multiple(older_remainder_, remainder_, quotient, shift);
        subtract_multiple(older_locator_, locator_, quotient, shift);
      }
      std::swap(older_remainder_, remainder_);
      std::swap(older_locator_, locator_);
    }
    locator_.resize(std::max(locator_.size(), remainder_.size() + 1));
    const Element constant = locator_[0];
    if (constant == 0 || locator_.size() - 1 > radius) return {};
    for (Element& coefficient : locator_) coefficient = field_.divide(coefficient, constant);
    return locator_;
  }

 private:
  void subtract_multiple(Polynomial& sum, const Polynomial& term, Element factor,
                         std::size_t shift) {
    sum.resize(std::max(sum.size(), term.size() + shift));
    add_multiple(field_, term, field_.negate(factor), std::span(sum).subspan(shift));
    drop_leading_zeros(sum);
  }

  const Field& field_;
  Polynomial remainder_, older_remainder_, locator_, older_locator_;
};

/// Peterson-Gorenstein-Zierler: elimination in the matrix whose entry (i, j) is syndrome i + j.
/// With L errors its first L columns are independent, and the next one gives the locator.
class Peterson final : public KeyEquationSolver {
 public:
  explicit Peterson(const Field& field) : field_(field) {}

  PolynomialView solve(PolynomialView syndromes, std::uint32_t radius) override {
    rows_.resize(radius);
    for (std::size_t i = 0; i < radius; ++i) {
      const PolynomialView window = syndromes.subspan(i, radius + 1);
      rows_[i].assign(window.begin(), window.end());
    }
    std::size_t length = 0;
    while (eliminate_column(length)) ++length;
    locator_.assign(1, 1);
    for (std::size_t i = length; i-- > 0;) locator_.push_back(field_.negate(rows_[i][length]));
    return generates(field_, locator_, syndromes) ? locator_ : PolynomialView();
  }

 private:
  bool eliminate_column(std::size_t column) {
    std::size_t found = column;
    while (found < rows_.size() && rows_[found][column] == 0) ++found;
    if (found == rows_.size()) return false;
    checkpoint(rows_.size() * rows_.size());
    std::swap(rows_[column], rows_[found]);
    Polynomial& pivot = rows_[column];
    const Element lead = pivot[column];
    for (Element& entry : pivot) entry = field_.divide(entry, lead);
    for (Polynomial& row : rows_) {
      if (&row == &pivot) continue;
      add_multiple(field_, std::span(pivot).subspan(column), field_.negate(row[column]),
                   std::span(row).subspan(column));
    }
    return true;
  }

  const Field& field_;
  std::vector<Polynomial> rows_;
  Polynomial locator_;
};

}  // namespace

std::unique_ptr<KeyEquationSolver> make_solver(Solver solver, const Field& field, bool binary) {
  if (solver == Solver::euclid) return std::make_unique<Euclid>(field);
  if (solver == Solver::pgz) return std::make_unique<Peterson>(field);
  if (field.characteristic() != 2) return std::make_unique<BerlekampMassey<false>>(field, false);
  return std::make_unique<BerlekampMassey<true>>(field, binary);
}

}  // namespace fecsim
