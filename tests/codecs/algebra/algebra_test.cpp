#include <numeric>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/elimination.hpp"
#include "fecsim/codecs/algebra/locators/chien.hpp"
#include "fecsim/codecs/algebra/locators/key_equation.hpp"
#include "fecsim/codecs/algebra/strips.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/core/words/word_conversions.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Element random_element(Random& random, const Field& field) {
  return static_cast<Element>(random.below(field.order() + 1));
}

TEST(Field, MultipliesLikePolynomials) {
  Random random(1);
  for (unsigned m = 1; m <= max_field_degree; ++m) {
    const Field field(m);
    for (int trial = 0; trial < 300; ++trial) {
      const Element a = random_element(random, field);
      const Element b = random_element(random, field);
      std::uint32_t product = 0;
      for (unsigned bit = m; bit-- > 0;) {
        product = product << 1 ^ (product >> (m - 1)) * field.polynomial() ^ (b >> bit & 1) * a;
      }
      ASSERT_EQ(field.multiply(a, b), product);
      ASSERT_TRUE(b == 0 || field.divide(static_cast<Element>(product), b) == a);
    }
  }
}

TEST(Field, AcceptsExactlyThePrimitivePolynomials) {
  int accepted = 0;
  for (std::uint32_t polynomial = 0x80; polynomial < 0x280; ++polynomial) {
    accepted += refusal([&] { const Field field(8, polynomial); }) == "accepted" ? 1 : 0;
  }
  EXPECT_EQ(accepted, 16);  // phi(255) / 8
}

TEST(CyclicEncoder, GivesMultiplesOfTheGenerator) {
  Random random(2);
  for (const unsigned m : {3, 5, 8, 10, 16}) {
    const Field field(m);
    for (const std::uint32_t r : {1, 6, 16, 32, 41}) {
      std::vector<std::uint32_t> roots(std::min(r, field.order()));
      std::iota(roots.begin(), roots.end(), 0);
      const auto k = static_cast<std::uint32_t>(1 + random.below(90));
      const Words messages = random_words(random, 1, k, m);
      Words words(1, k + roots.size(), m);
      CyclicEncoder(field, polynomial_with_roots(field, roots)).encode(messages, words);
      Polynomial word;
      for (std::size_t i = words[0].size(); i-- > 0;) word.push_back(words[0][i]);
      for (const std::uint32_t root : roots)
        ASSERT_EQ(evaluate(field, word, field.power_of_alpha(root)), 0);
      for (std::uint32_t i = 0; i < k; ++i) ASSERT_EQ(words[0][i], messages[0][i]);
    }
  }
}

TEST(ChienSearch, MatchesThePlainSearchOnEveryTarget) {
  on_every_target([] {
    Random random(3);
    for (const auto& [m, n, step] : {std::array{2U, 3U, 1U},
                                     {4U, 15U, 1U},
                                     {6U, 40U, 5U},
                                     {8U, 255U, 11U},
                                     {10U, 1000U, 1U},
                                     {12U, 1200U, 1U}}) {
      const Field field(m);
      const std::uint32_t degree = std::min(n - 1, 17U);
      const ChienSearch search(field, n, degree, step);
      ChienSearch::Scratch fast;
      ChienSearch::Scratch plain;
      for (int trial = 0; trial < 100; ++trial) {
        Polynomial locator{1};
        for (auto left = 1 + random.below(degree); left > 0; --left) {
          multiply_by_linear(field, locator, random_element(random, field));
        }
        if (trial % 4 == 0) locator.back() ^= 1;
        const auto expected = search.find_plain(locator, plain);
        const auto found = search.find(locator, fast);
        ASSERT_TRUE(std::equal(found.begin(), found.end(), expected.begin(), expected.end()));
      }
    }
  });
}

// Every locator up to the fourth degree, in fields of odd and even degree.
TEST(FewRoots, AreThoseOfThePlainSearch) {
  for (const unsigned m : {2U, 3U, 4U, 5U}) {
    const Field field(m);
    const FewRoots formulas(field);
    const ChienSearch search(field, field.order(), 4);
    ChienSearch::Scratch fast;
    ChienSearch::Scratch plain;
    std::size_t with_all_roots = 0;
    std::size_t solved = 0;
    for (std::uint32_t digits = 1; digits < 1U << 4 * m; digits += m < 5 ? 1 : 7) {
      Polynomial locator{3};
      for (std::uint32_t rest = digits; rest != 0; rest >>= m)
        locator.push_back(rest % field.size());
      const auto expected = search.find_plain(locator, plain);
      ASSERT_TRUE(std::ranges::equal(search.find(locator, fast), expected));
      FewRoots::Roots roots{};
      with_all_roots += expected.size() == locator.size() - 1 ? 1 : 0;
      solved += formulas.solve(locator, roots) ? 1 : 0;
    }
    EXPECT_LE(solved, with_all_roots);
    EXPECT_GE(solved, with_all_roots * (1 - 3.0 / field.size()));
  }
}

TEST(KeyEquation, SolversAgreeOnAnySyndromes) {
  Random random(4);
  const Field field(2);
  int solved = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    Polynomial syndromes(random.below(9));
    for (Element& syndrome : syndromes) syndrome = random_element(random, field);
    const auto radius = static_cast<std::uint32_t>(random.below(syndromes.size() / 2 + 1));
    std::vector<Polynomial> locators;
    for (const Solver solver : {Solver::berlekamp, Solver::euclid, Solver::pgz}) {
      const auto method = make_solver(solver, field, false);
      const PolynomialView locator = method->solve(syndromes, radius);
      locators.emplace_back(locator.begin(), locator.end());
    }
    ASSERT_EQ(locators[1], locators[0]);
    ASSERT_EQ(locators[2], locators[0]);
    solved += locators[0].size() > 1 ? 1 : 0;
  }
  EXPECT_GT(solved, 2000);
}

TEST(Strips, SelectedSumsAreThoseOfAPlainLoop) {
  on_every_target([] {
    Random random(1);
    for (std::size_t left = limb_bits + 1; left-- > 0;) {
      std::vector<Strip> rows(100);
      std::vector<Limb> selectors(rows.size());
      for (Strip& row : rows) std::ranges::generate(row.limbs, [&] { return random.bits(); });
      std::vector<Strip> expected = rows;
      for (std::size_t i = 0; i < rows.size() * left; ++i) {
        if (random.below(2) == 0) continue;
        selectors[i / left] |= Limb{1} << (limb_bits - 1 - i % left);
        for (std::size_t limb = 0; limb < strip_limbs; ++limb)
          expected[i / left].limbs[limb] ^= rows[i % left].limbs[limb];
      }
      add_selected(selectors, std::span(rows).first(left), rows);
      ASSERT_TRUE(rows == expected) << left << " sources";
    }
  });
}

// Sparse rows leave columns without a pivot, and rows that depend on others.
TEST(Elimination, ItsOperationsGiveTheReducedEchelonForm) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const std::uint64_t least = trial % 100 == 0 ? 520 : 0;  // more than one strip
    const auto width = static_cast<std::uint32_t>(least + 1 + random.below(150));
    Words rows(least + random.below(150), width);
    const std::uint64_t sparseness = 2 + random.below(trial + 1);
    for (std::size_t i = 0; i < rows.size() * width; ++i)
      rows[i / width].add(i % width, random.below(sparseness) == 0 ? 1 : 0);
    const Elimination done = eliminate(rows);
    Words operations = done.operations;
    ASSERT_EQ(row_reduce(operations).size(), rows.size());
    ASSERT_TRUE(std::ranges::is_sorted(done.pivots));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Words sum(1, width);
      for_each_one(done.operations[i],
                   [&](std::uint32_t j) { add_word(rows[done.order[j]], sum[0]); });
      ASSERT_EQ(first_one(sum[0]), i < done.pivots.size() ? done.pivots[i] : width);
      for (std::size_t j = 0; j < done.pivots.size(); ++j)
        ASSERT_EQ(sum[0][done.pivots[j]], i == j ? 1 : 0);
    }
  }
}

}  // namespace
}  // namespace fecsim::test
