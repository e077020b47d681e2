#include "fecsim/codecs/turbo/turbo_codec.hpp"

#include <fmt/format.h>

#include "fecsim/codecs/soft/search_codec.hpp"
#include "fecsim/codecs/turbo/spread_interleaver.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

/// By SisoRule.
std::vector<std::string> siso_rule_names() {
  return {"max-log-map", "log-map", "sova"};
}

TurboSettings read_turbo_settings(Arguments& arguments, const TurboCode& code) {
  TurboSettings settings{
      static_cast<SisoRule>(find_name(arguments.text("decoder"), siso_rule_names()).value_or(0)),
      arguments.text("precision") == "int16", arguments.boolean("early_stop"),
      arguments.size("iterations")};
  const auto take_or = [&](const char* name, double usual) {
    const double value = arguments.has(name) ? arguments.real(name) : usual;
    if (value == usual) arguments.omit(name);
    return value;
  };
  const double scale = take_or("scale", settings.rule == SisoRule::log_map ? 1 : 0.75);
  settings.scale = static_cast<float>(scale);
  settings.last_scale =
      static_cast<float>(take_or("last_scale", settings.rule == SisoRule::sova ? scale : 1));
  if (settings.is_int16 && code.encoders[0].memory > SisoInt16::max_memory) {
    throw InputError(fmt::format("int16 has room for {} states; use precision=float",
                                 1 << SisoInt16::max_memory));
  }
  return settings;
}

// A tie goes to the received message bit. Without one, it would favour the zero word.
CodeInfo describe_turbo(const TurboCode& code, const TurboSettings& settings) {
  CodeInfo info{.n = static_cast<std::uint32_t>(code.sent.size()),
                .k = code.k(),
                .takes_erasures = true,
                .takes_llrs = true,
                .is_iterative = true,
                .message_positions = code.message_positions(),
                .soft_output = {.message = true}};
  info.systematic = info.codeword_independent = !info.message_positions.empty();
  // Low rates work at small LLRs. At high ones the rare large LLR counts, which no grid reaches.
  if (settings.is_int16 && info.rate() > 0.1 && info.rate() < 0.8)
    info.llr_grid = {(info.rate() < 0.4 ? 1 : 2) / SisoInt16::steps};
  return info;
}

}  // namespace

TurboCodec::TurboCodec(TurboCode code, const TurboSettings& settings)
    : Codec(describe_turbo(code, settings)), code_(std::move(code)), settings_(settings) {}

std::shared_ptr<const Codec> make_turbo_codec(TurboCode code, Arguments& arguments) {
  const TurboSettings settings = read_turbo_settings(arguments, code);
  return with_search_decoder(std::make_shared<TurboCodec>(std::move(code), settings), arguments,
                             {"iterations", "scale", "precision", "early_stop", "last_scale"});
}

std::vector<Fact> TurboCodec::facts() const {
  return {{"constraint_length", std::int64_t{code_.encoders[0].memory + 1}},
          {"interleaver_spread", std::int64_t{spread_of(code_.interleaver)}}};
}

std::vector<Parameter> with_turbo_decoder(std::vector<Parameter> parameters) {
  parameters.insert(
      parameters.end(),
      {Parameter::choice("decoder", siso_rule_names(), "of each half; none reports failure"),
       Parameter::integer("iterations", 1, 1000, "at most, each of both halves").or_else("6"),
       Parameter::real("scale", 0.02, 1, "factor on the extrinsic LLRs; 0.75, or 1 for log-map")
           .optional(),
       Parameter::choice("precision", {"float", "int16"},
                         "int16 is faster and loses next to nothing"),
       Parameter::boolean("early_stop", "end a frame once every message bit is sure")
           .or_else("true"),
       Parameter::real("last_scale", 0.02, 1,
                       "the factor on what enters the last iteration; 1, or scale for sova")
           .optional()});
  return with_search_decoders(std::move(parameters));
}

}  // namespace fecsim
