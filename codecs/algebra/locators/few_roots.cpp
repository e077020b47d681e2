#include "fecsim/codecs/algebra/locators/few_roots.hpp"

namespace fecsim {

FewRoots::FewRoots(const Field& field)
    : field_(field), of_quadratic_(field.size()), of_cubic_(field.size()) {
  for (std::uint32_t value = 2; value < field.size(); ++value) {
    const auto x = static_cast<Element>(value);
    const Element square = field.multiply(x, x);
    of_quadratic_[square ^ x] = x;
    // The first stays zero unless there is a second root, and so a third.
    auto& roots = of_cubic_[field.multiply(square, x) ^ x];
    roots = {roots[1], x};
  }
}

// X = a y.
inline bool FewRoots::solve_quadratic(Element a, Element b, Element* roots) const {
  if (a == 0) return false;
  const Element y = of_quadratic_[field_.divide(b, field_.multiply(a, a))];
  roots[0] = field_.multiply(a, y);
  roots[1] = roots[0] ^ a;
  return y != 0;
}

// X = a + sqrt(a^2 + b) z.
inline bool FewRoots::solve_cubic(Element a, Element b, Element c, Element* roots) const {
  const Element p = field_.multiply(a, a) ^ b;
  if (p == 0) return false;
  const std::uint32_t log = field_.log(p).value;
  const Log scale{(log + log % 2 * field_.order()) / 2};
  const auto [first, second] =
      of_cubic_[field_.divide(field_.multiply(a, b) ^ c, field_.multiply(p, scale))];
  roots[0] = a ^ field_.multiply(first, scale);
  roots[1] = a ^ field_.multiply(second, scale);
  roots[2] = a ^ roots[0] ^ roots[1];
  return first != 0;
}

// It is (X^2 + p X + q) (X^2 + r X + s), where w = q + s solves Ferrari's resolvent, and then
// p + r = a, p r = b + w and p s + q r = c.
inline bool FewRoots::solve_quartic(Element a, Element b, Element c, Element d,
                                    Element* roots) const {
  std::array<Element, 3> sums{};
  std::array<Element, 2> linear{};
  const Element constant = field_.multiply(field_.multiply(a, a), d) ^ field_.multiply(c, c);
  if (!solve_cubic(b, field_.multiply(a, c), constant, sums.data())) return false;
  const Element w = sums[0];
  if (!solve_quadratic(a, b ^ w, linear.data())) return false;
  const Element q = field_.divide(c ^ field_.multiply(linear[0], w), a);
  return solve_quadratic(linear[0], q, roots) && solve_quadratic(linear[1], q ^ w, roots + 2);
}

bool FewRoots::solve(PolynomialView locator, Roots& roots) const {
  const Log inverse{field_.order() - field_.log(locator[0]).value};
  const auto term = [&](std::size_t j) { return field_.multiply(locator[j], inverse); };
  switch (locator.size() - 1) {
    case 1:
      roots[0] = term(1);
      return true;
    case 2:
      return solve_quadratic(term(1), term(2), roots.data());
    case 3:
      return solve_cubic(term(1), term(2), term(3), roots.data());
    case 4:
      return solve_quartic(term(1), term(2), term(3), term(4), roots.data());
    default:
      return false;
  }
}

}  // namespace fecsim
