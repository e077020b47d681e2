#include "fecsim/codecs/algebra/locators/chien.hpp"

#include <numeric>

#include "fecsim/core/checkpoint.hpp"

namespace fecsim {

ChienSearch::ChienSearch(const Field& field, std::uint32_t n, std::uint32_t max_degree,
                         std::uint32_t step)
    : field_(field),
      n_(n),
      step_(step),
      terms_(field, n, field.characteristic() == 2 ? max_degree : 0, step) {
  const bool are_locations_distinct = n <= field.order() / std::gcd(step, field.order());
  if (field.characteristic() != 2 || !are_locations_distinct) return;
  formulas_.emplace(field);
  positions_.assign(field.size(), nowhere);
  for (std::uint32_t position = 0; position < n; ++position)
    positions_[field.power_of_alpha(std::int64_t{step} * (n - 1 - position))] = position;
}

inline bool ChienSearch::find_by_formula(PolynomialView locator, std::uint32_t* positions) const {
  FewRoots::Roots roots{};
  if (!formulas_ || !formulas_->solve(locator, roots)) return false;
  std::array<std::uint32_t, FewRoots::max_degree> found{};
  for (std::size_t i = 0; i < found.size(); ++i) found[i] = positions_[roots[i]];
  const auto order = [&found](std::size_t i, std::size_t j) {
    const std::uint32_t change = (found[i] ^ found[j]) & -std::uint32_t{found[i] > found[j]};
    found[i] ^= change, found[j] ^= change;
  };
  order(0, 1), order(2, 3), order(0, 2), order(1, 3), order(1, 2);
  std::ranges::copy(found, positions);
  return positions[locator.size() - 2] != nowhere;
}

std::span<const std::uint32_t> ChienSearch::find(PolynomialView locator, Scratch& scratch) const {
  const std::size_t degree = locator.size() - 1;
  const std::size_t room = std::max(degree, FewRoots::max_degree);
  if (scratch.positions.size() < room) scratch.positions.resize(room);
  std::uint32_t* positions = scratch.positions.data();
  if (degree <= FewRoots::max_degree && find_by_formula(locator, positions))
    return {positions, degree};
  if (degree > terms_.max_degree()) return find_plain(locator, scratch);
  if (scratch.terms.size() < degree) scratch.terms.resize(degree);
  std::size_t count = 0;
  for (std::size_t j = 1; j <= degree; ++j) {
    if (locator[j] != 0) scratch.terms[count++] = terms_.starts(j, field_.log(locator[j]));
  }
  if (count == 0) return {};
  return {positions,
          terms_.find_zero_sums(locator[0], {scratch.terms.data(), count}, degree, positions)};
}

std::span<const std::uint32_t> ChienSearch::find_plain(PolynomialView locator,
                                                       Scratch& scratch) const {
  scratch.positions.clear();
  for (std::uint32_t position = 0; position < n_; ++position) {
    checkpoint(locator.size());
    const Element x = field_.power_of_alpha(-std::int64_t{step_} * (n_ - 1 - position));
    if (evaluate(field_, locator, x) == 0) scratch.positions.push_back(position);
  }
  return scratch.positions;
}

}  // namespace fecsim
