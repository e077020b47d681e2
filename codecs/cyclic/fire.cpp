#include <fmt/format.h>

#include "fecsim/codecs/cyclic/polynomial_code.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_fire_length = 1 << 22;

// Ben-Or's test: x^(2^i) + x is the product of the irreducible polynomials whose degree divides i.
bool is_irreducible(const Polynomial& polynomial) {
  const Field bits(1);
  Polynomial power{0, 1};
  for (std::size_t i = 1; 2 * i < polynomial.size(); ++i) {
    power = multiply(bits, power, power);
    divide(bits, power, polynomial);
    Polynomial product = power;
    product.resize(std::max<std::size_t>(product.size(), 2));
    product[1] ^= 1;
    if (!are_coprime(bits, product, polynomial)) return false;
  }
  return true;
}

WidePolynomial read_fire_generator(const Arguments& arguments) {
  const std::uint32_t b = arguments.size("b");
  const auto poly = static_cast<WidePolynomial>(arguments.integer("poly"));
  const unsigned degree = count_coefficients(poly) - 1;
  if (degree < b)
    throw InputError(
        fmt::format("poly has degree {}, and bursts of {} need at least that", degree, b));
  if (degree + 2 * b - 1 > limb_bits)
    throw InputError(
        fmt::format("n - k would be {}, and the limit is {}", degree + 2 * b - 1, limb_bits));
  if (poly % 2 == 0 || !is_irreducible(to_coefficients(poly)))
    throw InputError(
        "poly must be irreducible, and written with its leading and its constant term");
  if (!are_coprime(Field(1), to_coefficients(poly),
                   to_coefficients(WidePolynomial{1} << (2 * b - 1) | 1)))
    throw InputError(fmt::format("poly must be no factor of x^{} + 1", 2 * b - 1));
  return poly << (2 * b - 1) ^ poly;
}

std::shared_ptr<const Codec> make_fire(Arguments& arguments) {
  PolynomialDesign design{read_fire_generator(arguments), max_fire_length};
  const std::uint32_t period = design.period();
  if (!arguments.has("n") && (period == 0 || period > max_fire_length))
    throw InputError(
        fmt::format("the period is above the limit of {} bits; give n", max_fire_length));
  const auto n = static_cast<std::uint32_t>(arguments.take_integer_or("n", period));
  if (period != 0 && n > period)
    throw InputError(fmt::format("n can be at most the period, {}", period));
  if (n <= design.degree)
    throw InputError(fmt::format("n must be above the {} check bits", design.degree));
  design.k = n - design.degree;
  return std::make_shared<PolynomialCode>(
      design, n <= SyndromeTable::max_length ? distance_of(design) : design.plain_distance(),
      CyclicDecoding{CyclicDecoding::Way::burst_trapping, arguments.size("b")});
}

}  // namespace

void register_fire(Registry& registry) {
  add_binary_code(registry,
                  {"fire",
                   "corrects one burst; the generator is (x^(2b-1) + 1) poly",
                   {Parameter::integer("b", 1, 21, "the longest burst, in bits"),
                    Parameter::polynomial("poly", "irreducible, and of degree b or more"),
                    Parameter::integer("n", 3, max_fire_length,
                                       "length in bits; by default the generator's period")
                        .optional()},
                   {"fire(3, 0xB)", "fire(12, 0x20009, n=224)"}},
                  make_fire);
}

}  // namespace fecsim
