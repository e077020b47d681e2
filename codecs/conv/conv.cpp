#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "fecsim/codecs/conv/generator_text.hpp"
#include "fecsim/codecs/conv/soft_decoder.hpp"
#include "fecsim/codecs/conv/viterbi.hpp"
#include "fecsim/codecs/soft/search_codec.hpp"
#include "fecsim/codecs/trellis/puncturing.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/lazy.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

// The decoder keeps a bit for each state and step, in each lane.
constexpr std::uint32_t max_states_times_steps = 1 << 26;

/// By Termination.
std::vector<std::string> termination_names() {
  return {"zero", "tail-biting", "none"};
}

/// Empty unless the code is recursive and sends every message bit.
std::vector<std::uint32_t> systematic_positions(const Trellis& trellis, std::uint32_t k) {
  std::vector<std::uint32_t> positions;
  for (std::uint32_t step = 0, bit = 0; step < k; bit += std::popcount(trellis.sent_at(step++))) {
    if (!trellis.is_recursive || (trellis.sent_at(step) & 1) == 0) return {};
    positions.push_back(bit);
  }
  return positions;
}

// A tail-biting word may be lighter than any path that leaves state 0 and comes back.
std::uint32_t least_distance(const Trellis& trellis, std::uint32_t k) {
  if (trellis.termination == Termination::tail_biting) return 1;
  return trellis.termination == Termination::zero ? trellis.free_distance()
                                                  : trellis.open_distance(k);
}

/// Without a rule, the decoder is Viterbi's. Only that one finds the nearest codeword, and so has a
/// guarantee. Where it has to pick the last state, a tie favours the lower.
CodeInfo convolutional_info(const Trellis& trellis, std::uint32_t k, std::optional<SisoRule> rule,
                            std::optional<std::uint32_t> traceback) {
  CodeInfo code{.n = static_cast<std::uint32_t>(trellis.length(k)),
                .k = k,
                .distance = least_distance(trellis, k),
                .takes_erasures = true,
                .takes_llrs = true,
                .message_positions = systematic_positions(trellis, k),
                .soft_output = {.message = rule.has_value()}};
  if (code.distance == 0)
    throw InputError("without a tail, this puncturing gives two messages the same word");
  code.codeword_independent = code.systematic = !code.message_positions.empty();
  if (rule) return code;
  // A bit is fixed wrongly by a path that left at that bit or before, and may not have come back.
  const std::uint32_t margin =
      traceback ? std::min(code.distance, trellis.column_distance(*traceback + 1)) : code.distance;
  if (margin == 0)
    throw InputError("with so short a traceback, even a word without errors could decode wrongly");
  code.erasures.mixed = code.corrects = code.detects = (margin - 1) / 2;
  code.fills = margin - 1;
  code.ignores_flat_llrs = true;
  code.codeword_independent = trellis.termination == Termination::zero && !traceback;
  for (std::size_t step = 0; step < trellis.sent.size(); ++step)
    code.codeword_independent &= trellis.tie_breaker(step).has_value();
  return code;
}

class Convolutional final : public Codec {
 public:
  Convolutional(Trellis trellis, std::uint32_t k, std::optional<SisoRule> rule,
                std::optional<std::uint32_t> traceback)
      : Codec(convolutional_info(trellis, k, rule, traceback)),
        trellis_(std::move(trellis)),
        rule_(rule),
        traceback_(traceback) {
    if (trellis_.is_recursive) static_cast<void>(*encoder_);  // it may refuse to bite its tail
  }

  void encode(const Words& messages, Words& words) const override {
    const ConvolutionalEncoder& encoder = *encoder_;
    for (std::size_t i = 0; i < messages.size(); ++i) encoder.encode(messages[i], words[i]);
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return rule_ ? make_bitwise_decoder(info(), trellis_, *encoder_, *rule_)
                 : make_viterbi_decoder(info(), trellis_, *encoder_, traceback_);
  }
  std::vector<Fact> facts() const override {
    return {{"constraint_length", std::int64_t{trellis_.memory + 1}},
            {"free_distance", std::int64_t{trellis_.free_distance()}}};
  }

 private:
  Trellis trellis_;
  std::optional<SisoRule> rule_;
  std::optional<std::uint32_t> traceback_;
  Lazy<ConvolutionalEncoder> encoder_{[this] { return ConvolutionalEncoder(trellis_, info().k); }};
};

void require_fitting_length(const Trellis& trellis, std::uint32_t k) {
  const std::uint32_t most = max_states_times_steps / std::max(trellis.num_states(), 64U);
  if (k > most)
    throw InputError(fmt::format("at this constraint length, k can be at most {}", most));
  if (trellis.termination != Termination::tail_biting) return;
  if (k < trellis.memory)
    throw InputError(
        fmt::format("a tail-biting code needs k of at least its memory, {}", trellis.memory));
  if (k % trellis.sent.size() != 0) {
    throw InputError(
        fmt::format("a tail-biting code needs k to be a multiple of the puncturing's {} steps",
                    trellis.sent.size()));
  }
}

/// One that spans the frame is none.
std::optional<std::uint32_t> take_traceback(Arguments& arguments, const Trellis& trellis) {
  if (!arguments.has("traceback")) return std::nullopt;
  if (arguments.text("decoder") != "viterbi") refuse_unused(arguments, {"traceback"});
  if (trellis.termination == Termination::tail_biting)
    throw InputError("traceback needs a frame that starts in state 0, so no tail-biting one");
  if (arguments.size("traceback") + 1 < trellis.num_steps(arguments.size("k")))
    return arguments.size("traceback");
  arguments.omit("traceback");
  return std::nullopt;
}

std::shared_ptr<const Codec> make_convolutional(Arguments& arguments) {
  Trellis trellis;
  take_generators(arguments, trellis);
  trellis.sent = take_puncturing(arguments, trellis.generators.size());
  trellis.termination = static_cast<Termination>(
      find_name(arguments.text("termination"), termination_names()).value_or(0));
  if (trellis.is_catastrophic() || trellis.free_distance() == 0) {
    if (trellis.is_recursive && !arguments.has("puncture"))
      throw InputError(
          "the generators share a factor with the feedback; without it, the code is the same with "
          "fewer states");
    throw InputError(arguments.has("puncture")
                         ? "with this puncturing the code is catastrophic: a few channel errors "
                           "could spoil any number of bits"
                         : "these generators share a factor, so the code is catastrophic: a few "
                           "channel errors could spoil any number of bits");
  }
  require_fitting_length(trellis, arguments.size("k"));
  std::optional<SisoRule> rule;
  if (const std::string& decoder = arguments.text("decoder");
      decoder == "bcjr" || decoder == "sova")
    rule = decoder == "bcjr" ? SisoRule::log_map : SisoRule::sova;
  const std::optional<std::uint32_t> traceback = take_traceback(arguments, trellis);
  return with_search_decoder(
      std::make_shared<Convolutional>(std::move(trellis), arguments.size("k"), rule, traceback),
      arguments);
}

}  // namespace

void register_conv(Registry& registry) {
  Declaration declaration{
      "conv",
      "convolutional code; feed-forward or recursive",
      {Parameter::text("generators", "in octal, the top bit on the newest input")
           .or_else("171 133")
           .always_shown(),
       Parameter::integer("k", 1, 1 << 20, "message bits").or_else("1024").always_shown(),
       Parameter::text("puncture", "a row for each output, with 1 for a bit that is sent")
           .optional()},
      {"conv(generators=\"171 133\", k=200)", "conv(\"7 5\", 33)", "conv(\"15 17 13\", 64)",
       "conv(\"23 35\", 40)", "conv(k=100, puncture=\"101 110\")", "conv(\"753 561\", 50)",
       "conv(\"7 6\", 20, \"10 11\")", "conv(\"15\", 50, feedback=13)",
       "conv(\"133 171 165\", 40, termination=tail-biting)",
       "conv(\"2473 3217\", 12, termination=none)",
       "conv(\"15\", 24, \"11 10\", feedback=13, termination=tail-biting, decoder=bcjr)",
       "conv(\"7 5\", 70, decoder=sova)", "conv(\"23 35\", 60, traceback=12)",
       "conv(\"7 5\", 12, termination=tail-biting, decoder=orbgrand, max_queries=500)"}};
  for (const Parameter& parameter : generator_notation_parameters())
    declaration.parameters.push_back(parameter);
  declaration.parameters.insert(
      declaration.parameters.end(),
      {Parameter::word("feedback", "written like a generator; makes it recursive and systematic")
           .optional(),
       Parameter::choice("termination", termination_names(), "how a frame ends"),
       Parameter::choice("decoder", {"viterbi", "bcjr", "sova"}, "bcjr and sova give soft output"),
       Parameter::integer("traceback", 0, 4096,
                          "viterbi: fix each bit so many steps later; by default at the end")
           .optional()});
  declaration.parameters = with_search_decoders(std::move(declaration.parameters));
  declaration.respell = respell_poly2trellis;
  registry.add_codec(std::move(declaration), make_convolutional);
}

}  // namespace fecsim
