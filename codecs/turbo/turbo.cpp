#include <fmt/format.h>

#include <bit>
#include <charconv>

#include "fecsim/codecs/trellis/puncturing.hpp"
#include "fecsim/codecs/turbo/spread_interleaver.hpp"
#include "fecsim/codecs/turbo/turbo_codec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_turbo_bits = 1 << 18;

std::uint32_t take_octal_taps(Arguments& arguments, const char* name) {
  const std::string text = arguments.text(name);
  std::uint32_t taps = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), taps, 8);
  if (error != std::errc() || stop != text.data() + text.size() || taps == 0 || taps > 0777) {
    throw InputError(
        fmt::format("{} is an octal number from 1 to 777, not '{}'", name, abbreviate(text)));
  }
  arguments.set(name, fmt::format("{:o}", taps));
  return taps;
}

Permutation take_turbo_interleaver(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  std::string text;
  const auto name = take_name_or_file(arguments, "interleaver", {"random", "s-random"}, text);
  const std::uint64_t seed = take_construction_seed(arguments, name.has_value());
  if (!name)
    return blaming(arguments.text("interleaver"), [&] { return parse_permutation(text, k); });
  return name == 0U ? random_permutation(k, seed) : spread_permutation(k, seed);
}

std::shared_ptr<const Codec> make_turbo(Arguments& arguments) {
  const std::uint32_t feedback = take_octal_taps(arguments, "feedback");
  const std::uint32_t forward = take_octal_taps(arguments, "forward");
  if (std::popcount(feedback) < 2 || std::bit_width(forward) > std::bit_width(feedback)) {
    throw InputError(
        "feedback needs the newest input, which is the top bit of the longer of the two, and an "
        "earlier one");
  }
  if (forward == feedback)
    throw InputError("with forward equal to feedback, the parity only repeats the message");
  TurboCode code(feedback, {{{forward}, {forward}}}, take_turbo_interleaver(arguments));
  code.send_in_turn(take_puncturing(arguments, 3));
  return make_turbo_codec(std::move(code), arguments);
}

}  // namespace

void register_turbo(Registry& registry) {
  registry.add_codec(
      {"turbo",
       "two recursive encoders in parallel; decoded by turns",
       with_turbo_decoder(
           {Parameter::integer("k", 1, max_turbo_bits, "message bits"),
            Parameter::word("feedback", "in octal, the top bit on the newest input").or_else("13"),
            Parameter::word("forward", "the same, for the parity").or_else("15"),
            Parameter::word("interleaver", "random, s-random, or a file").or_else("random"),
            Parameter::text("puncture", "rows for x, z and z', with 1 for a bit that is sent")
                .optional(),
            construction_seed_parameter()}),
       {"turbo(k=100)", "turbo(64, 7, 5, s-random, \"11 10 01\", decoder=log-map, iterations=3)",
        "turbo(50, 23, 35, decoder=sova, precision=int16)"}},
      make_turbo);
}

}  // namespace fecsim
