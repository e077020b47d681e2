#include "fecsim/codecs/algebra/chien.hpp"

#include "fecsim/core/checkpoint.hpp"

namespace fecsim {

ChienSearch::ChienSearch(const Field& field, std::uint32_t n, std::uint32_t max_degree,
                         std::uint32_t step)
    : field_(field),
      n_(n),
      step_(step),
      terms_(field, n, field.characteristic() == 2 ? max_degree : 0, step) {}

std::span<const std::uint32_t> ChienSearch::find(PolynomialView locator, Scratch& scratch) const {
  const std::size_t degree = locator.size() - 1;
  if (degree > terms_.max_degree()) return find_plain(locator, scratch);
  if (scratch.terms.size() < degree) scratch.terms.resize(degree);
  if (scratch.positions.size() < degree) scratch.positions.resize(degree);
  std::size_t count = 0;
  for (std::size_t j = 1; j <= degree; ++j) {
    if (locator[j] != 0) scratch.terms[count++] = terms_.starts(j, field_.log(locator[j]));
  }
  if (count == 0) return {};
  std::uint32_t* positions = scratch.positions.data();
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
