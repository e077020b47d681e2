#include <fmt/format.h>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/crc/crc_arguments.hpp"
#include "fecsim/codecs/cyclic/crc_distance.hpp"
#include "fecsim/codecs/cyclic/polynomial_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr Limb golay_polynomial = 0xC75;
constexpr std::uint32_t max_crc_message = 1 << 22;
constexpr std::uint32_t max_nonbinary_degree = 256;
constexpr double max_meggitt_patterns = 0x1p22;

Parameter binary_generator_parameter() {
  return Parameter::polynomial("poly", "")
      .or_named({{"crc8-ccitt", 0x107},
                 {"crc16-ibm", 0x18005},
                 {"crc16-ccitt", 0x11021},
                 {"crc24q", 0x1864CFB},
                 {"crc32", 0x104C11DB7}});
}

Limb take_binary_generator(Arguments& arguments) {
  const auto generator = static_cast<Limb>(
      std::get<std::int64_t>(binary_generator_parameter().parse(arguments.text("poly"))));
  if (generator < 3 || generator % 2 == 0) {
    throw InputError(
        "poly needs its leading and its constant term, as in 0x11021 for x^16 + x^12 + x^5 + 1");
  }
  arguments.set("poly", fmt::format("0x{:X}", generator));
  return generator;
}

std::uint32_t read_message_length(const Arguments& arguments, std::size_t degree) {
  if (arguments.size("n") <= degree)
    throw InputError(fmt::format("n must be above the degree of poly, which is {}", degree));
  return arguments.size("n") - degree;
}

CyclicDecoding::Way read_way(const Arguments& arguments) {
  const std::string& decoder = arguments.text("decoder");
  return decoder == "meggitt"    ? CyclicDecoding::Way::meggitt
         : decoder == "trapping" ? CyclicDecoding::Way::trapping
                                 : CyclicDecoding::Way::table;
}

void require_meggitt_fits(std::uint32_t n, std::uint32_t radius) {
  double patterns = 1;
  double of_weight = 1;
  for (std::uint32_t others = 1; others < radius; ++others) {
    if ((patterns += of_weight *= 1.0 * (n - others) / others) > max_meggitt_patterns) {
      throw InputError(fmt::format(
          "Meggitt's table would pass the limit of 2^22 patterns; correct can be at most {}",
          others));
    }
  }
}

/// Row i is minus the remainder of x^(n - 1 - i). `is_extended` appends minus the sum of its word.
StandardForm polynomial_form(const FieldPointer& field, const Polynomial& generator,
                             std::uint32_t k, bool is_extended = false) {
  const std::size_t degree = generator.size() - 1;
  FieldMatrix parities(k, degree + (is_extended ? 1 : 0));
  Polynomial rest(degree);
  rest.back() = 1;
  for (std::uint32_t row = k; row-- > 0;) {
    rest.insert(rest.begin(), 0);
    divide(*field, rest, generator);
    rest.resize(degree);
    for (std::size_t i = 0; i < degree; ++i) parities[row][i] = field->negate(rest[degree - 1 - i]);
    if (is_extended) parities[row][degree] = field->subtract(evaluate(*field, rest, 1), 1);
  }
  return StandardForm::from_parities(field, std::move(parities));
}

std::shared_ptr<const Codec> make_nonbinary_cyclic(Arguments& arguments) {
  const FieldPointer field = take_symbol_field(arguments);
  const Polynomial generator = read_polynomial(arguments, "poly", *field, max_nonbinary_degree);
  if (generator[0] == 0) throw InputError("poly needs a constant term");
  const std::string coefficients = to_coefficient_list(generator);
  arguments.set("poly", coefficients);
  return take_matrix_code(
      arguments,
      polynomial_form(field, generator, read_message_length(arguments, generator.size() - 1)),
      std::nullopt, {{"generator_polynomial", coefficients}});
}

std::shared_ptr<const Codec> make_cyclic(Arguments& arguments) {
  if (arguments.size("q") > 2) return make_nonbinary_cyclic(arguments);
  PolynomialDesign design{take_binary_generator(arguments), 0};
  design.k = read_message_length(arguments, design.degree);
  const CyclicDecoding::Way way = read_way(arguments);
  const bool needs_table = way == CyclicDecoding::Way::table && uses_own_decoder(arguments) &&
                           !(arguments.has("correct") && arguments.size("correct") == 0);
  if (needs_table) SyndromeTable::require_fits(design.degree, 1);
  const std::uint32_t distance = distance_of(design);
  const std::uint32_t radius = take_radius(arguments, (distance - 1) / 2);
  if (way == CyclicDecoding::Way::meggitt) require_meggitt_fits(design.n(), radius);
  return std::make_shared<PolynomialCode>(design, distance, CyclicDecoding{way, radius});
}

std::shared_ptr<const Codec> make_golay(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = n <= 12 ? 6 : 12;
  if ((n > 12 && n < 23) || (arguments.has("k") && arguments.size("k") != k))
    throw InputError("the Golay codes are (23,12) and (24,12), and the ternary (11,6) and (12,6)");
  arguments.set("k", std::int64_t{k});
  const bool is_extended = n % 2 == 0;
  if (n <= 12) {
    const Polynomial generator{2, 2, 1, 2, 0, 1};
    return take_matrix_code(arguments,
                            polynomial_form(std::make_shared<const Field>(Field::of_size(3)),
                                            generator, k, is_extended),
                            std::nullopt,
                            {{"generator_polynomial", to_coefficient_list(generator)}});
  }
  if (is_extended && read_way(arguments) != CyclicDecoding::Way::table)
    throw InputError(
        "this decoder needs a cyclic code, which the extension is not; use golay(23,12)");
  const std::uint32_t distance = is_extended ? 8 : 7;
  return std::make_shared<PolynomialCode>(
      PolynomialDesign{golay_polynomial, k, is_extended}, distance,
      CyclicDecoding{read_way(arguments), take_radius(arguments, (distance - 1) / 2)});
}

std::shared_ptr<const Codec> make_crc(Arguments& arguments) {
  const PolynomialDesign design{take_crc_generator(arguments), arguments.size("k")};
  const auto [distance, is_exact] = find_crc_distance(design);
  // The defaults and the counts of ml and chase follow from the distance that they were given
  // in the first release.
  return std::make_shared<PolynomialCode>(
      design,
      arguments.text("decoder") == "hard" || wants_search(arguments) ? distance
                                                                     : design.plain_distance(),
      CyclicDecoding(), is_exact ? std::optional(distance) : std::nullopt);
}

}  // namespace

void register_cyclic(Registry& registry) {
  const Parameter radius = radius_parameter();
  const std::vector<std::string> shifting{"meggitt", "trapping"};
  add_binary_code(
      registry,
      {"golay",
       "perfect, or extended; (23,12) and (24,12) correct 3, and the ternary (11,6) and (12,6) "
       "correct 2",
       {Parameter::integer("n", 11, 24, "length in symbols: 23, 24, 11 or 12").unnamed(),
        Parameter::integer("k", 6, 12, "message symbols, which n settles").optional().unnamed(),
        radius},
       {"golay(23,12)", "golay(24,12)", "golay(24,12, decoder=ml)", "golay(23,12, decoder=chase)",
        "golay(23,12, decoder=trapping)", "golay(11,6)", "golay(12,6)"}},
      make_golay, {}, shifting);
  add_binary_code(
      registry,
      {"cyclic",
       "the multiples of a polynomial; decoded up to half the distance",
       {Parameter::integer("n", 2, SyndromeTable::max_length, "length in symbols"),
        Parameter::word("poly", "the generator: " + binary_generator_parameter().allowed() +
                                    "; for q above 2, its value at x = q, x^2+2x+2 or \"1 2 2\""),
        radius},
       {"cyclic(n=17, poly=0x139)", "cyclic(30, 0x769, correct=1)",
        "cyclic(28, 0x769, decoder=meggitt)", "cyclic(13, 0x1D1, decoder=trapping)",
        "cyclic(8, x^3+x^2+4x+1, q=9)"}},
      make_cyclic, {alphabet_parameter()}, shifting);
  add_binary_code(
      registry,
      {"crc",
       "cyclic redundancy check; detects only",
       {Parameter::integer("k", 1, max_crc_message, "message bits"), crc_polynomial_parameter()},
       {"crc(k=64, poly=crc16-ccitt)", "crc(100, crc32)", "crc(20, 0x13, decoder=ml)",
        "crc(16, crc64-ecma)"}},
      make_crc, crc_notation_parameters());
}

}  // namespace fecsim
