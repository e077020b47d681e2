#include "fecsim/codecs/linear/field_arguments.hpp"

#include <fmt/format.h>

#include "fecsim/core/error.hpp"
#include "fecsim/core/spec/polynomial_text.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

std::optional<std::vector<PolynomialTerm>> read_terms(std::string_view text, std::uint32_t q) {
  std::vector<PolynomialTerm> terms;
  if (std::optional<WidePolynomial> value = parse_polynomial_number(text)) {
    for (; *value != 0; *value /= q)
      terms.push_back({static_cast<std::uint64_t>(*value % q), terms.size()});
    return terms;
  }
  if (text.find_first_of("xXdDzZ") != std::string_view::npos) return parse_terms(text);
  const std::vector<std::string_view> words = split_words(text, " \t,[]");
  for (const std::string_view word : words) {
    const std::optional<std::uint64_t> size = parse_count(word.substr(word[0] == '-' ? 1 : 0));
    if (!size) return std::nullopt;
    terms.push_back({*size, words.size() - 1 - terms.size(), word[0] == '-'});
  }
  return terms;
}

}  // namespace

Parameter field_degree_parameter() {
  return Parameter::integer(
             "m", 2, max_field_degree,
             "the field is GF(2^m); by default the degree of poly, or the smallest that fits n")
      .optional();
}

Parameter field_polynomial_parameter() {
  return Parameter::polynomial("poly", "the field's primitive polynomial").optional();
}

Parameter radius_parameter() {
  return Parameter::integer("correct", 0, max_frame_bits,
                            "correct fewer errors than t, and so detect more")
      .optional();
}

std::optional<unsigned> degree_of_field_polynomial(const Arguments& arguments) {
  if (!arguments.has("poly")) return std::nullopt;
  const unsigned degree = count_coefficients(arguments.integer("poly")) - 1;
  return degree <= max_field_degree ? std::optional(degree) : std::nullopt;
}

unsigned take_field_degree(Arguments& arguments, std::uint32_t length) {
  const unsigned least = smallest_field_degree(length);
  if (least > max_field_degree) {
    throw InputError(fmt::format("the largest field, GF(2^{}), allows a length of {}",
                                 max_field_degree, (1U << max_field_degree) - 1));
  }
  if (const auto degree = degree_of_field_polynomial(arguments);
      degree > least && !arguments.has("m"))
    arguments.set("m", std::int64_t{*degree});
  const auto m = static_cast<unsigned>(arguments.take_integer_or("m", least));
  if (m < least) {
    throw InputError(
        fmt::format("GF(2^{}) allows a length of {}; use m={}", m, (1U << m) - 1, least));
  }
  return m;
}

Field take_field(Arguments& arguments, unsigned m) {
  if (degree_of_field_polynomial(arguments).value_or(m) < m) {
    const std::int64_t poly = arguments.integer("poly");
    throw InputError(fmt::format(
        "poly=0x{:X} has degree {}, and GF(2^{}) needs a primitive polynomial of degree {} with "
        "its leading term, such as 0x{:X}; if that term was left out, write poly=0x{:X}",
        poly, count_coefficients(poly) - 1, m, m, default_field_polynomial(m), poly | 1 << m));
  }
  return {m, static_cast<std::uint64_t>(
                 arguments.take_integer_or("poly", default_field_polynomial(m)))};
}

std::uint32_t take_radius(Arguments& arguments, std::uint32_t t, std::uint32_t usual) {
  const std::int64_t radius = arguments.take_integer_or("correct", std::min(t, usual));
  if (radius > t) throw InputError(fmt::format("correct can be at most t = {} for this code", t));
  return static_cast<std::uint32_t>(radius);
}

std::vector<Fact> cyclic_code_facts(const Field& field, std::string generator) {
  if (field.characteristic() != 2) {
    return {{"m", std::int64_t{field.degree()}},
            {field.degree() == 1 ? "primitive_root" : "field_polynomial",
             std::to_string(field.degree() == 1 ? field.power_of_alpha(1) : field.polynomial())},
            {"generator_polynomial", std::move(generator)}};
  }
  return {{"m", std::int64_t{field.degree()}},
          {"field_polynomial", fmt::format("0x{:X}", field.polynomial())},
          {"generator_polynomial", std::move(generator)}};
}

Parameter alphabet_parameter() {
  return Parameter::integer("q", 2, max_alphabet_size, "the symbols are GF(q), for a prime power q")
      .or_else("2");
}

void refuse_beside_q(const Arguments& arguments, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (arguments.is_given(name))
      throw InputError(fmt::format("{} does not apply with q={}", name, arguments.integer("q")));
  }
}

Polynomial read_polynomial(const Arguments& arguments, const std::string& name, const Field& field,
                           std::uint32_t max_degree) {
  const std::string& text = arguments.text(name);
  const auto terms = read_terms(text, field.size());
  if (!terms) {
    throw InputError(
        fmt::format("{} must be coefficients such as \"1 0 2\", a sum such as x^2+2, or its value "
                    "at x = {}, not '{}'",
                    name, field.size(), abbreviate(text)));
  }
  Polynomial polynomial;
  for (const auto [coefficient, power, is_negative] : *terms) {
    if (coefficient >= field.size())
      throw InputError(fmt::format("{} has the coefficient {}, and those of GF({}) end at {}", name,
                                   coefficient, field.size(), field.order()));
    if (power > max_degree)
      throw InputError(fmt::format("the degree of {} can be at most {}", name, max_degree));
    polynomial.resize(std::max<std::size_t>(polynomial.size(), power + 1));
    polynomial[power] = is_negative ? field.negate(coefficient) : static_cast<Element>(coefficient);
  }
  drop_leading_zeros(polynomial);
  if (polynomial.size() < 2) throw InputError(name + " must have a degree of 1 or more");
  const Element lead = polynomial.back();
  for (Element& coefficient : polynomial) coefficient = field.divide(coefficient, lead);
  return polynomial;
}

Parameter solver_parameter() {
  return Parameter::choice(
      "solver", {"auto", "berlekamp", "euclid", "pgz"},
      "how the error locator is found; outcomes are the same, auto is fastest");
}

Solver parse_solver(const std::string& choice, std::uint32_t radius) {
  constexpr std::uint32_t max_pgz_radius = 256;
  const auto solver = static_cast<Solver>(find_name(choice, solver_parameter().choices).value());
  if (solver == Solver::pgz && radius > max_pgz_radius) {
    throw InputError(fmt::format(
        "solver=pgz takes t^3 steps and is limited to t = {}; use berlekamp", max_pgz_radius));
  }
  return solver;
}

}  // namespace fecsim
