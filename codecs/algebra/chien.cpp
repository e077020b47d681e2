#include "fecsim/codecs/algebra/chien.hpp"

#include <bit>

#include "fecsim/codecs/algebra/chien_kernels.hpp"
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
  if (scratch.terms.size() <= degree) {
    scratch.terms.resize(degree + 1);
    scratch.hits.resize(degree + 1 + TermSlices<Element>::overrun);
  }
  for (std::size_t j = 0; j < degree; ++j) scratch.terms[j] = terms_.slice(j + 1, locator[j + 1]);
  const std::size_t num_hits =
      find_zero_sums(locator[0], std::span(scratch.terms).first(degree), n_, scratch.hits.data());

  scratch.positions.clear();
  for (const std::uint64_t hit : std::span(scratch.hits).first(num_hits)) {
    for (auto zeros = static_cast<std::uint32_t>(hit); zeros != 0; zeros &= zeros - 1) {
      const auto position = static_cast<std::uint32_t>(hit >> 32) + std::countr_zero(zeros);
      if (position < n_) scratch.positions.push_back(position);
    }
  }
  return scratch.positions;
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
