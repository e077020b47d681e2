#include <fmt/format.h>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/concatenation.hpp"
#include "fecsim/codecs/compositions/juxtaposition.hpp"
#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/words/encoding.hpp"

// The channel coding of GSM, 3GPP TS 45.003: full-rate speech and the control channels.
namespace fecsim {
namespace {

/// Bits that are passed on as they come, a guess at an erased one too.
CodecPointer bare_bits(Arguments& arguments, std::uint32_t count) {
  const CodecPointer code = arguments.make_part(fmt::format("uncoded({})", count)).codec;
  CodeInfo info = code->info();
  info.takes_erasures = false;
  return std::make_shared<CodecVariant>(std::move(info), code);
}

/// Sends the outer word through the convolutional code, with these of its bits inverted, and then
/// `bare` more bits.
CodecPointer convolve_for_gsm(Arguments& arguments, const CodecPointer& outer,
                              std::uint32_t first_inverted, std::uint32_t num_inverted,
                              std::uint32_t bare = 0) {
  const std::uint32_t k = outer->info().n;
  const CodecPointer inner = arguments.make_part(fmt::format("conv(\"23 33\", {})", k)).codec;
  Words inverted(1, k);
  for (std::uint32_t i = 0; i < num_inverted; ++i) inverted[0].add(first_inverted + i, 1);
  const Words mask = codewords_of(*inner, inverted);
  CodecPointer code = concatenate(outer, inner, false);
  if (bare > 0) code = juxtapose(code, bare_bits(arguments, bare));
  return with_inverted_bits(
      code, [&](std::uint32_t bit) { return bit < mask[0].size() ? mask[0][bit] : Symbol{0}; });
}

CodecPointer make_gsm_speech(Arguments& arguments) {
  constexpr std::uint32_t checked = 50;
  constexpr std::uint32_t parities = 3;
  constexpr std::uint32_t half = 91;  // of the protected bits
  const CodecPointer in_order =
      juxtapose(arguments.make_part(fmt::format("crc({}, 0xB)", checked)).codec,
                bare_bits(arguments, 2 * half - checked));
  // The most sensitive bits go to the two ends, and the parity to the middle.
  const CodecPointer outer = arrange(in_order, 1, Counted::words, [](auto, std::uint32_t position) {
    if (position >= checked && position < checked + parities) return half + position - checked;
    const std::uint32_t bit = position < checked ? position : position - parities;
    return bit % 2 == 0 ? bit / 2 : 2 * half + parities - 1 - bit / 2;
  });
  CodecPointer word = convolve_for_gsm(arguments, outer, half, parities, 78);
  if (!arguments.has("frames")) return word;
  const std::uint32_t frames = arguments.size("frames");
  return arrange(word, frames, Counted::words, [frames](std::uint32_t frame, std::uint32_t i) {
    return (4 * frame + i % 8) % (4 * frames) * 114 + 2 * (49 * i % 57) + i % 8 / 4;
  });
}

CodecPointer make_gsm_control(Arguments& arguments) {
  return convolve_for_gsm(arguments, arguments.make_part("fire(12, 0x20009, n=224)").codec, 184,
                          40);
}

}  // namespace

void register_gsm(Registry& registry) {
  registry.add_codec(
      {"gsm-fr",
       "GSM full-rate speech; a CRC on 50 of 260 bits, and a convolutional code on 182",
       {Parameter::integer("frames", 1, 4096,
                           "interleave so many words diagonally, over 4 bursts for each")
            .optional()},
       {"gsm-fr", "gsm-fr(frames=3)"}},
      make_gsm_speech);
  registry.add_codec({"gsm-control",
                      "GSM signalling; a Fire code inside a convolutional code",
                      {},
                      {"gsm-control"}},
                     make_gsm_control);
}

}  // namespace fecsim
