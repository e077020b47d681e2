#include "fecsim/codecs/bounded/coset_table.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/codecs/linear/syndrome_set.hpp"
#include "fecsim/core/words/prime_powers.hpp"

namespace fecsim {
namespace {

constexpr double max_cosets = 0x1p22;
constexpr double max_xor_cosets = 0x1p24;
constexpr double max_table_steps = 0x1p24;

std::vector<std::uint32_t> syndromes_of_single_errors(const StandardForm& form) {
  const Field& field = *form.field;
  const FieldMatrix checks = form.check_rows();
  std::vector<std::uint32_t> syndromes;
  for (std::uint32_t position = 0; position < form.n(); ++position) {
    for (std::uint32_t value = 1; value < field.size(); ++value) {
      std::uint32_t& syndrome = syndromes.emplace_back();
      for (std::size_t row = 0; row < checks.rows(); ++row)
        syndrome = syndrome * field.size() +
                   field.multiply(checks[row][position], static_cast<Element>(value));
    }
  }
  return syndromes;
}

std::uint32_t count_cosets(const StandardForm& form) {
  std::uint32_t count = 1;
  for (std::size_t row = 0; row < form.checks.size(); ++row) count *= form.field->size();
  return count;
}

bool has_only_even_words(const StandardForm& form) {
  if (form.field->size() != 2 || form.checks.empty()) return false;
  for (std::uint32_t row = 0; row < form.k(); ++row) {
    if (std::ranges::count(form.parities[row], 1) % 2 == 0) return false;
  }
  return true;
}

// Such a code extends the one without its last check. A coset of that, of weight w, gives one of
// weight w and one of weight w + 1.
std::vector<std::uint64_t> count_leaders_of_even_code(const StandardForm& form) {
  FieldMatrix parities(form.k(), form.checks.size() - 1);
  for (std::uint32_t row = 0; row < form.k(); ++row)
    std::ranges::copy(form.parities[row].first(parities.columns()), parities[row].begin());
  std::vector<std::uint64_t> counts =
      count_coset_leaders(StandardForm::from_parities(form.field, std::move(parities)));
  counts.push_back(0);
  for (std::size_t weight = counts.size(); weight-- > 1;) counts[weight] += counts[weight - 1];
  return counts;
}

}  // namespace

bool CosetTable::is_practical(std::uint32_t n, std::uint32_t k, std::uint32_t q,
                              std::uint32_t radius) {
  const double cosets = std::pow(q, n - k);
  double lighter = 0;
  double of_weight = 1;
  for (std::uint32_t weight = 0; weight < std::max(radius, 1U) && lighter < max_cosets; ++weight) {
    lighter += of_weight;
    of_weight *= (q - 1.0) * (n - weight) / (weight + 1);
  }
  return cosets <= max_cosets && std::min(lighter, cosets) * n * (q - 1) <= max_table_steps;
}

// Breadth first, one weight at a time.
CosetTable::CosetTable(const StandardForm& form, std::uint32_t radius)
    : prime_(form.field->characteristic()),
      values_(form.field->order()),
      syndromes_(syndromes_of_single_errors(form)),
      steps_(count_cosets(form)),
      counts_{1} {
  std::vector<std::uint32_t> front{0};
  std::size_t num_left = steps_.size() - 1;
  while (counts_.size() <= radius && num_left > 0) {
    std::vector<std::uint32_t> next;
    for (const std::uint32_t from : front) {
      for (std::uint32_t error = 0; next.size() < num_left && error < syndromes_.size(); ++error) {
        const std::uint32_t to = add_digits(from, syndromes_[error], prime_);
        if (to == 0 || steps_[to] != 0) continue;
        steps_[to] = error + 1;
        next.push_back(to);
      }
    }
    num_left -= next.size();
    counts_.push_back(next.size());
    front = std::move(next);
  }
}

bool CosetTable::find_leader(SparseWord word, std::vector<SparseSymbol>& errors) const {
  std::uint32_t syndrome = 0;
  for (const SparseSymbol symbol : word) {
    if (symbol.value != 0)
      syndrome =
          add_digits(syndrome, syndromes_[symbol.position * values_ + symbol.value - 1], prime_);
  }
  errors.clear();
  while (steps_[syndrome] != 0) {
    const std::uint32_t error = steps_[syndrome] - 1;
    errors.push_back({error / values_, static_cast<Symbol>(1 + error % values_)});
    syndrome = add_digits(syndrome, syndromes_[error], prime_, true);
  }
  return syndrome == 0;
}

double cost_of_counting_leaders(std::uint32_t n, std::uint32_t k, std::uint32_t q) {
  const double cosets = std::pow(q, n - k);
  const double errors = n * (q - 1.0);
  if (cosets > (q % 2 == 0 ? max_xor_cosets : max_cosets)) return HUGE_VAL;
  return errors * (32 + cosets * (q % 2 == 0 ? 1.0 / 16 : 64));
}

std::vector<std::uint64_t> count_coset_leaders(const StandardForm& form) {
  if (form.field->characteristic() != 2) return CosetTable(form, form.n()).counts();
  // Its syndromes are reached half at a time, which would leave add_sums nothing to skip.
  if (has_only_even_words(form)) return count_leaders_of_even_code(form);
  const std::vector<std::uint32_t> errors = syndromes_of_single_errors(form);
  SyndromeSet reached;
  reached.widen(form.checks.size() * form.field->degree());
  std::vector<std::uint64_t> counts{1};
  for (std::uint64_t total = 1; total < count_cosets(form); total += counts.back()) {
    reached.add_sums(SyndromeSet(reached), errors);
    counts.push_back(reached.size() - total);
  }
  return counts;
}

}  // namespace fecsim
