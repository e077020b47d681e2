#include <fmt/format.h>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/crc/crc_arguments.hpp"
#include "fecsim/codecs/cyclic/crc_distance.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/linear/syndrome_table.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

constexpr Limb golay_polynomial = 0xC75;
constexpr std::uint32_t max_crc_message = 1 << 22;

class PolynomialCode final : public BinaryLinearCodec {
 public:
  PolynomialCode(PolynomialDesign design, std::uint32_t distance, std::uint32_t radius,
                 std::optional<std::uint32_t> exact_distance = {})
      : BinaryLinearCodec(bounded_distance_code(design.n(), design.k, distance, radius)),
        design_(design),
        exact_distance_(exact_distance) {}

  void encode(const Words& messages, Words& words) const override {
    encoder_->encode(messages, words);
    if (design_.is_extended) add_parity_bits(words);
  }

  std::vector<Fact> facts() const override {
    const std::uint32_t period = design_.period();
    const bool is_cyclic = period != 0 && (design_.k + design_.degree) % period == 0;
    std::vector<Fact> known{{"generator_polynomial", fmt::format("0x{:X}", design_.generator)},
                            {"form", design_.is_extended ? "extended cyclic"
                                     : is_cyclic         ? "cyclic"
                                                         : "shortened cyclic"}};
    if (exact_distance_) known.push_back({"minimum_distance", std::int64_t{*exact_distance_}});
    return known;
  }

  std::optional<SparseWords> check_matrix() const override {
    if (info().n > SyndromeTable::max_length) return std::nullopt;
    SparseWords columns;
    for (const Limb column : design_.columns()) {
      add_ones(columns, 0, column, info().n - info().k);
      columns.end_word();
    }
    return transpose(columns, info().n - info().k);
  }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override {
    return table_->make_decoder();
  }

  Polynomial coefficients() const {
    Polynomial result(design_.degree + 1);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = design_.generator >> i & 1;
    return result;
  }

  PolynomialDesign design_;
  std::optional<std::uint32_t> exact_distance_;
  Lazy<CyclicEncoder> encoder_{[this] { return CyclicEncoder(Field(1), coefficients()); }};
  Lazy<SyndromeTable> table_{
      [this] { return SyndromeTable(design_.columns(), info().n - info().k, info().corrects); }};
};

Limb read_generator(const Arguments& arguments) {
  const auto generator = static_cast<Limb>(arguments.integer("poly"));
  if (generator < 3 || generator % 2 == 0) {
    throw InputError(
        "poly needs its leading and its constant term, as in 0x11021 for x^16 + x^12 + x^5 + 1");
  }
  return generator;
}

std::shared_ptr<const Codec> make_cyclic(Arguments& arguments) {
  PolynomialDesign design{read_generator(arguments), 0};
  if (arguments.size("n") <= design.degree) {
    throw InputError(fmt::format("n must be above the degree of poly, which is {}", design.degree));
  }
  design.k = arguments.size("n") - design.degree;
  const bool needs_table =
      uses_own_decoder(arguments) && !(arguments.has("correct") && arguments.size("correct") == 0);
  if (needs_table) SyndromeTable::require_fits(design.degree, 1);
  const std::uint32_t distance =
      minimum_distance(PolynomialCode(design, 1, 0)).value_or(design.plain_distance());
  return std::make_shared<PolynomialCode>(design, distance,
                                          take_radius(arguments, (distance - 1) / 2));
}

std::shared_ptr<const Codec> make_golay(Arguments& arguments) {
  const bool is_extended = arguments.size("n") == 24;
  const std::uint32_t distance = is_extended ? 8 : 7;
  return std::make_shared<PolynomialCode>(PolynomialDesign{golay_polynomial, 12, is_extended},
                                          distance, take_radius(arguments, (distance - 1) / 2));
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
      0, is_exact ? std::optional(distance) : std::nullopt);
}

}  // namespace

void register_cyclic(Registry& registry) {
  const Parameter radius = radius_parameter();
  const Parameter poly = Parameter::polynomial("poly", "the generator")
                             .or_named({{"crc8-ccitt", 0x107},
                                        {"crc16-ibm", 0x18005},
                                        {"crc16-ccitt", 0x11021},
                                        {"crc24q", 0x1864CFB},
                                        {"crc32", 0x104C11DB7}});
  add_binary_code(
      registry,
      {"golay",
       "the perfect (23,12) code and its extension; both correct 3",
       {Parameter::integer("n", 23, 24, "length in bits").unnamed(),
        Parameter::integer("k", 12, 12, "message bits").or_else("12").unnamed(), radius},
       {"golay(23,12)", "golay(24,12)", "golay(24,12, decoder=ml)", "golay(23,12, decoder=chase)"}},
      make_golay);
  add_binary_code(
      registry,
      {"cyclic",
       "the multiples of any binary polynomial, decoded up to half the distance",
       {Parameter::integer("n", 2, SyndromeTable::max_length, "length in bits"), poly, radius},
       {"cyclic(n=17, poly=0x139)", "cyclic(30, 0x769, correct=1)"}},
      make_cyclic);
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
