#include "fecsim/circuits/logic/pair_search.hpp"

#include <fmt/format.h>

#include "fecsim/circuits/logic/field_logic.hpp"

namespace fecsim::hdl {
namespace {

class PairSearcher {
 public:
  PairSearcher(Module& circuit, const PairSearch& search)
      : circuit_(circuit),
        search_(search),
        field_(search.field),
        logic_(circuit, search.field),
        is_modified_(search.exponent == -1) {}

  FoundPair build() {
    key_ = is_modified_ ? multiply_sums() : cube_and_add();
    const Expression hit = search_.form == Form::direct  ? try_each_position()
                           : search_.form == Form::table ? solve_by_table()
                                                         : solve_as_published();
    circuit_.explain("Whether the hits can be trusted.");
    const Expression& is_odd = search_.is_odd;
    const Expression is_single = is_modified_ ? is_odd : wire("is_single", ~nonzero(key_));
    Expression is_sound = constant_bit(true);
    if (is_modified_)
      is_sound = (is_odd & equal(key_, 1)) | (~is_odd & nonzero(search_.s1) & nonzero(search_.se));
    if (search_.length < field_.order()) is_sound = is_sound & ~(parity(hit) ^ is_single);
    if (is_sound.kind != Expression::Kind::constant) is_sound = wire("is_sound", is_sound);
    return {hit, is_single, is_sound};
  }

 private:
  Expression wire(const char* name, Expression value) {
    return circuit_.wire(search_.prefix + name, std::move(value));
  }
  Expression wire(const char* name, Expressions bits) {
    return circuit_.wire_of_parts(search_.prefix + name, std::move(bits));
  }
  Expression lookup(const char* name, const std::string& comment, const ElementMap& map,
                    const Expression& a) {
    return logic_.lookup(search_.prefix + name, comment, map, a);
  }
  Expression power(const char* name, int exponent, const Expression& a) {
    return lookup(
        name, fmt::format("x^{} in GF(2^{}), and 0 for 0.", exponent, field_.degree()),
        [&](Element x) { return logic_.power(x, exponent); }, a);
  }

  Expression multiply_sums() {
    circuit_.explain("S1 S-1. A wire NAME_xor_MASK is the XOR of those bits of NAME.");
    return wire("product", logic_.product(search_.s1, search_.se));
  }

  Expression cube_and_add() {
    circuit_.explain("S1^3 + S3, which is zero for a single error.");
    cube_ = search_.form == Form::published ? wire("cube", power("cube_of", 3, search_.s1))
                                            : wire("cube", cube_by_gates());
    return wire("excess", cube_ ^ search_.se);
  }

  /// A cube is a quadratic form, so it takes one AND for each pair of bits.
  Expressions cube_by_gates() {
    Expressions terms;
    std::vector<Element> weights;
    for (unsigned i = 0; i < field_.degree(); ++i) {
      terms.push_back(search_.s1[i]);
      weights.push_back(field_.power_of_alpha(3 * i));
      for (unsigned j = 0; j < i; ++j) {
        terms.push_back(search_.s1[i] & search_.s1[j]);
        weights.push_back(field_.power_of_alpha(2 * i + j) ^ field_.power_of_alpha(i + 2 * j));
      }
    }
    const Expression pairs = wire("s1_pairs", concatenate(std::move(terms)));
    return logic_.weighted_sum(pairs, [&](std::uint32_t i) { return weights[i]; });
  }

  Expression try_each_position() {
    circuit_.explain(fmt::format(
        "Bit i hits if X = a^i solves {}.\nThe left side is linear: a wire NAME_xor_MASK is the "
        "XOR of those bits of NAME.",
        is_modified_ ? "S-1 X + S1 / X = S1 S-1 + P" : "S1 X^2 + S1^2 X = S1^3 + S3"));
    const Expression has_s1 = wire("has_s1", nonzero(search_.s1));
    const Expression right =
        is_modified_ ? wire("right_side",
                            concatenate({key_[0] ^ search_.is_odd, key_.slice(1, key_.width - 1)}))
                     : key_;
    Expressions hits;
    for (std::uint32_t i = 0; i < search_.length; ++i)
      hits.push_back(has_s1 & equal(left_side(field_.power_of_alpha(i)), right));
    return wire("hit", std::move(hits));
  }

  Expression left_side(Element x) {
    if (!is_modified_) {
      return logic_.shared_linear(search_.s1, [&](Element s1) {
        return field_.multiply(field_.multiply(s1, x), static_cast<Element>(s1 ^ x));
      });
    }
    const Expression times_x =
        logic_.shared_linear(search_.se, [&](Element se) { return field_.multiply(se, x); });
    return times_x ^
           logic_.shared_linear(search_.s1, [&](Element s1) { return field_.divide(s1, x); });
  }

  /// By C: the root of y^2 + y = C whose low bit is set, or zero if there is none.
  std::vector<Element> odd_roots() const {
    std::vector<Element> roots(field_.order() + 1);
    for (std::uint32_t y = 1; y <= field_.order(); y += 2) roots[logic_.power(y, 2) ^ y] = y;
    return roots;
  }

  Expression solve_by_table() {
    const std::vector<Element> roots = odd_roots();
    circuit_.explain("The errors lie at S1 y and S1 y + S1.");
    Expression root;
    if (is_modified_) {
      root = lookup(
          "root_of", "The odd root of y^2 + y = 1 / x, or 0.",
          [&](Element x) { return x == 0 ? 0 : roots[logic_.power(x, -1)]; }, key_);
    } else {
      const Expression scale = wire("scale", power("inverse_cube_of", -3, search_.s1));
      root = lookup(
          "root_of", "The odd root of y^2 + y = x + 1, or 0.",
          [&](Element x) { return roots[x ^ 1]; },
          wire("ratio", logic_.product(search_.se, scale)));
    }
    root = wire("root", root);
    const Expression has_root = wire("has_root", root[0] | search_.is_odd);
    const Expression y = wire("y", even_root(root.slice(1, root.width - 1), ~search_.is_odd));
    const Expression x1 = wire("x1", logic_.product(search_.s1, y));
    return decode_locations(x1, wire("x2", x1 ^ gated(search_.s1, has_root)));
  }

  Expression solve_as_published() {
    circuit_.explain("The errors lie at S1 y, for both roots of y^2 + y = C.");
    const Expression inverse =
        wire(is_modified_ ? "c" : "inverse", power("inverse_of", -1, is_modified_ ? key_ : cube_));
    const Expression c = is_modified_ ? inverse : wire("c", logic_.product(key_, inverse));

    // The table of roots is linear where C has the trace 0, and those are the C that have any.
    const std::vector<Element> roots = odd_roots();
    Element rootless = 1;
    while (roots[rootless] != 0) ++rootless;
    const Expression root = wire("root_and_trace", logic_.linear(c, [&](Element x) {
      return roots[x] != 0 ? roots[x] ^ 1 : roots[x ^ rootless];
    }));
    const Expression y1 =
        wire("y1", even_root(root.slice(1, root.width - 1), ~root[0] & ~search_.is_odd));
    const Expression y2 =
        wire("y2", concatenate({~root[0] | search_.is_odd, y1.slice(1, y1.width - 1)}));
    const Expression x1 = wire("x1", logic_.product(search_.s1, y1));
    return decode_locations(x1, wire("x2", logic_.product(search_.s1, y2)));
  }

  static Expression even_root(const Expression& high_bits, const Expression& enable) {
    return concatenate({constant_bit(false), gated(high_bits, enable)});
  }

  Expression decode_locations(const Expression& x1, const Expression& x2) {
    circuit_.explain("Bit i hits if one of the two is a^i.");
    Expressions hits;
    for (std::uint32_t i = 0; i < search_.length; ++i)
      hits.push_back(equal(x1, field_.power_of_alpha(i)) | equal(x2, field_.power_of_alpha(i)));
    return wire("hit", std::move(hits));
  }

  Module& circuit_;
  const PairSearch& search_;
  const Field& field_;
  FieldLogic logic_;
  bool is_modified_;
  Expression cube_;  // S1^3
  Expression key_;   // S1^3 + S3, or S1 S-1
};

}  // namespace

FoundPair search_pair(Module& circuit, const PairSearch& search) {
  return PairSearcher(circuit, search).build();
}

}  // namespace fecsim::hdl
