#pragma once

#include <cstdint>
#include <memory>

#include "fecsim/codecs/algebra/locators/chien.hpp"
#include "fecsim/codecs/algebra/locators/key_equation.hpp"
#include "fecsim/codecs/block_ldpc/structure.hpp"

namespace fecsim {

/// Up to three blocks, or positions in a block.
struct Few {
  std::array<std::uint32_t, max_block_errors> members{};
  std::uint32_t size = 0;

  void add(std::uint32_t member) { members[size++] = member; }
  const std::uint32_t* begin() const { return members.data(); }
  const std::uint32_t* end() const { return members.data() + size; }
};

/// Finds up to three exponents i below `count` from the sums of a^i, a^3i and a^5i.
class TripleLocator {
 public:
  TripleLocator(const Field& field, std::uint32_t count)
      : field_(field),
        count_(count),
        solver_(make_solver(Solver::berlekamp, field, true)),
        chien_(field, count, max_block_errors) {}

  bool locate(const BlockStructure::Values& sums, Few& found) {
    const auto [s1, s3, s5] = sums;
    const Element s2 = field_.multiply(s1, s1);
    const std::array syndromes{s1, s2, s3, field_.multiply(s2, s2), s5, field_.multiply(s3, s3)};
    const PolynomialView locator = solver_->solve(syndromes, max_block_errors);
    if (locator.size() <= 1) return !locator.empty();
    for (const std::uint32_t position : chien_.find(locator, scratch_))
      found.add(count_ - 1 - position);
    return found.size + 1 == locator.size();
  }

 private:
  const Field& field_;
  std::uint32_t count_;
  std::unique_ptr<KeyEquationSolver> solver_;
  ChienSearch chien_;
  ChienSearch::Scratch scratch_;
};

}  // namespace fecsim
