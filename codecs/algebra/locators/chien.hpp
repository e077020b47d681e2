#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fecsim/codecs/algebra/locators/few_roots.hpp"
#include "fecsim/codecs/algebra/locators/term_planes.hpp"
#include "fecsim/codecs/algebra/polynomial.hpp"

namespace fecsim {

/// Chien's search for the roots of an error locator. Position p of a word of length n has the
/// location X = alpha^(step * (n - 1 - p)), and is wrong if the locator is zero at 1 / X.
class ChienSearch {
 public:
  /// A thread's own space for the search.
  struct Scratch {
    std::vector<const std::uint32_t*> terms;
    std::vector<std::uint32_t> positions;
  };

  ChienSearch(const Field& field, std::uint32_t n, std::uint32_t max_degree,
              std::uint32_t step = 1);

  /// The positions of the roots, ascending; valid until the scratch is used again. The locator's
  /// constant is not zero.
  std::span<const std::uint32_t> find(PolynomialView locator, Scratch& scratch) const;
  /// The same, one position at a time. It serves in odd fields, and where the tables would be too
  /// large.
  std::span<const std::uint32_t> find_plain(PolynomialView locator, Scratch& scratch) const;

 private:
  static constexpr std::uint32_t nowhere = UINT32_MAX;

  /// Writes four positions, and gives whether the first are as many as the locator's degree.
  bool find_by_formula(PolynomialView locator, std::uint32_t* positions) const;

  const Field& field_;
  std::uint32_t n_;
  std::uint32_t step_;
  TermPlanes terms_;
  std::optional<FewRoots> formulas_;
  std::vector<std::uint32_t> positions_;  // by location
};

}  // namespace fecsim
