#include "fecsim/codecs/ldpc/decoders/settings.hpp"

#include <fmt/format.h>

#include "fecsim/codecs/ldpc/decoders/propagation.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t usual_iterations = 50;
constexpr std::uint32_t usual_flips = 500;
constexpr std::uint32_t max_iterations = 1'000'000;
constexpr double usual_scale = 0.75;

/// By Rule.
std::vector<std::string> rule_names() {
  return {"auto",     "min-sum", "sum-product", "weighted-bit-flip", "bit-flip",
          "majority", "peeling", "gallager-a",  "gallager-b"};
}

}  // namespace

std::vector<Parameter> with_ldpc_decoders(std::vector<Parameter> parameters, LdpcDefault decoder,
                                          const std::vector<Parameter>& last) {
  std::vector<std::string> decoders = rule_names();
  if (decoder != LdpcDefault::automatic) decoders.erase(decoders.begin());
  decoders.insert(decoders.end(), {"ml", "chase"});
  Parameter choice = Parameter::choice("decoder", decoders, "how it is decoded");
  if (decoder == LdpcDefault::automatic)
    choice.help = "auto is min-sum on soft channels and majority on hard ones";
  if (decoder == LdpcDefault::sum_product) {
    std::swap(choice.choices[0], choice.choices[1]);
    choice.default_value = choice.choices[0];
    choice.help = "a scale or an offset alone picks min-sum";
  }
  parameters.insert(
      parameters.end(),
      {choice,
       Parameter::choice("schedule", {"layered", "flooding", "blocks"},
                         "check by check, all at once, or a DVB matrix by its block rows"),
       Parameter::integer("iterations", 0, max_iterations,
                          "at most; 50, or 500 single flips, or for peeling all it takes")
           .optional(),
       Parameter::real("scale", 0.01, 1,
                       "min-sum: factor on each message; 0.75, or 1 with an offset")
           .optional(),
       Parameter::real("offset", 0, 10, "min-sum: taken off each message, as an LLR").or_else("0"),
       Parameter::choice("precision", {"float", "int8"}, "int8 is faster and loses a little"),
       test_bits_parameter()});
  parameters.insert(parameters.end(), last.begin(), last.end());
  return with_search_decoders(std::move(parameters));
}

LdpcSettings read_ldpc_settings(Arguments& arguments) {
  using Rule = LdpcSettings::Rule;
  if (!arguments.is_given("decoder") && arguments.text("decoder") == "sum-product" &&
      (arguments.has("scale") || arguments.is_given("offset")))
    arguments.set("decoder", std::string("min-sum"));
  const std::string& decoder = arguments.text("decoder");
  LdpcSettings settings;
  // Chase's decoder works over majority logic, and the searches need none.
  const auto index = find_name(decoder, rule_names());
  settings.rule = index ? static_cast<Rule>(*index) : Rule::majority;
  settings.is_layered = arguments.text("schedule") != "flooding";
  if (settings.is_layered) arguments.set("schedule", std::string("layered"));
  settings.is_int8 = arguments.text("precision") == "int8";
  settings.offset = static_cast<float>(arguments.real("offset"));

  const auto refuse_unless = [&](bool applies, bool is_given, const char* name) {
    if (is_given && !applies)
      throw InputError(fmt::format("{} does not apply to decoder={}", name, decoder));
  };
  const bool is_min_sum = settings.rule <= Rule::min_sum;
  refuse_unless(is_min_sum, arguments.has("scale") && arguments.real("scale") != 1, "scale");
  refuse_unless(is_min_sum, settings.offset != 0, "offset");
  refuse_unless(index.has_value(), arguments.has("iterations"), "iterations");
  if (!settings.propagates()) {  // these work on bits
    arguments.set("schedule", std::string("layered"));
    arguments.set("precision", std::string("float"));
    settings.is_int8 = false;
  }

  const double default_scale = is_min_sum && settings.offset == 0 ? usual_scale : 1;
  const double scale = arguments.has("scale") ? arguments.real("scale") : default_scale;
  if (scale == default_scale) arguments.omit("scale");
  settings.scale = static_cast<float>(scale);
  settings.iterations = arguments.take_integer_or(
      "iterations", settings.rule == Rule::peeling             ? max_iterations
                    : settings.rule == Rule::weighted_bit_flip ? usual_flips
                                                               : usual_iterations);
  return settings;
}

LdpcSettings read_dvb_settings(Arguments& arguments) {
  const bool wants_blocks = arguments.text("schedule") == "blocks";
  LdpcSettings settings = read_ldpc_settings(arguments);
  if (wants_blocks || !settings.propagates()) arguments.set("schedule", std::string("blocks"));
  settings.by_block_rows = wants_blocks && settings.propagates();
  if (settings.by_block_rows) arguments.revise(2);
  return settings;
}

void require_decoder_of_unsent_bits(const LdpcSettings& settings) {
  if (settings.rule == LdpcSettings::Rule::weighted_bit_flip)
    throw InputError(
        "weighted-bit-flip cannot decode punctured bits, which leave their checks no weight");
}

CodeInfo decoded_by(CodeInfo code, const LdpcSettings& settings) {
  code.codeword_independent = code.takes_erasures = code.is_iterative = true;
  code.takes_llrs = settings.takes_llrs();
  code.ignores_flat_llrs = settings.rule == LdpcSettings::Rule::automatic;
  code.erasures = {.mixed = code.corrects,
                   .never_guesses = !code.takes_llrs || code.ignores_flat_llrs};
  code.soft_output.message = settings.propagates() && !code.ignores_flat_llrs;
  if (settings.is_int8) code.llr_grid = {1 / int8_steps, int8_channel_limit};
  return code;
}

}  // namespace fecsim
