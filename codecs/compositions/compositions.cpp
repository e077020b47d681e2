#include <fmt/core.h>

#include <array>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/concatenation.hpp"
#include "fecsim/codecs/compositions/product.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/text.hpp"

namespace fecsim {
namespace {

CodecPointer make_interleave(Arguments& arguments) {
  const std::uint32_t depth = arguments.size("depth");
  return arrange(arguments.codec("code").codec, depth, Counted::words,
                 [depth](auto word, auto position) { return position * depth + word; });
}

CodecPointer make_forney(Arguments& arguments) {
  const CodecPointer code = arguments.codec("code").codec;
  const std::uint64_t n = code->info().n;
  const std::uint64_t branches = arguments.size("branches");
  const std::uint64_t step =
      branches * arguments.size("delay");  // symbols of delay from branch to branch
  if (n % branches != 0) {
    std::vector<std::string> divisors;
    for (std::uint64_t divisor = 1; divisor <= n; ++divisor) {
      if (n % divisor == 0) divisors.push_back(std::to_string(divisor));
    }
    throw InputError(
        fmt::format("each word must start on branch 0, so branches must divide n = {}: use {}", n,
                    abbreviate(join(divisors, ", "))));
  }
  // In twice the span of a word, no shorter burst can meet both of its ends by wrapping around.
  const std::uint64_t span = 1 + ((branches - 1) * step + n - 1) / n;
  const std::uint64_t count = step * (branches - 1) == 0 ? 1 : 2 * span;
  require_frame_fits(static_cast<double>(count) * code->info().frame_bits());
  return arrange(code, count, Counted::words, [=](std::uint64_t word, std::uint64_t position) {
    return (word * n + position + position % branches * step) % (count * n);
  });
}

CodecPointer make_dvd(Arguments& arguments) {
  constexpr std::uint32_t width = 182;
  constexpr std::uint32_t data_rows = 192;
  return arrange(arguments.make_part("product(rs(182,172), rs(208,192))").codec, 1,
                 Counted::their_parts, [](auto, std::uint32_t position) {
                   const std::uint32_t row = position / width;
                   const std::uint32_t sent =
                       row < data_rows ? row + row / 12 : (row - data_rows) * 13 + 12;
                   return sent * width + position % width;
                 });
}

/// The standards' (171,133) code takes the whole outer frame as one message.
CodecPointer with_convolutional_inner(Arguments& arguments, const std::string& outer,
                                      std::string_view puncture) {
  const std::uint32_t bits = arguments.make_part(outer).codec->info().frame_bits();
  return arguments
      .make_part(fmt::format(R"(concat({}, conv("171 133", {}, "{}")))", outer, bits, puncture))
      .codec;
}

void register_space_links(Registry& registry) {
  const std::vector<std::string> rates{"1/2", "2/3", "3/4", "5/6", "7/8"};
  registry.add_codec(
      {"dvb-s",
       "rs(204,188), a Forney interleaver and the (171,133) code",
       {Parameter::choice("rate", rates, "of the convolutional code").always_shown()},
       {"dvb-s(rate=3/4)"}},
      [rates](Arguments& arguments) {
        constexpr std::array patterns{"1 1", "10 11", "101 110", "10101 11010", "1000101 1111010"};
        return with_convolutional_inner(
            arguments, "forney(rs(204,188, first_root=0), 12, 17)",
            patterns.at(find_name(arguments.text("rate"), rates).value_or(0)));
      });
  registry.add_codec(
      {"ccsds",
       "interleaved rs(255,223) and the (171,133) code",
       {Parameter::integer("depth", 1, 256, "Reed-Solomon words in a frame")
            .or_else("5")
            .always_shown()},
       {"ccsds(depth=2)"}},
      [](Arguments& arguments) {
        return with_convolutional_inner(
            arguments,
            fmt::format("interleave(rs(255,223, poly=0x187, first_root=112, root_step=11), {})",
                        arguments.size("depth")),
            "1 1");
      });
}

void register_presets(Registry& registry) {
  registry.add_codec({"circ", "the audio CD's cross-interleaved Reed-Solomon code", {}, {"circ"}},
                     [](Arguments& arguments) {
                       return arguments
                           .make_part(
                               "concat(forney(rs(28,24, m=8), branches=28, delay=4), "
                               "rs(32,28, m=8, correct=1), erasures=true)")
                           .codec;
                     });
  registry.add_codec(
      {"dvd", "the DVD's product of rs(182,172) rows and rs(208,192) columns", {}, {"dvd"}},
      make_dvd);
}

}  // namespace

void register_compositions(Registry& registry) {
  const Parameter code = Parameter::codec("code", "the code of each word");
  registry.add_codec(
      {"interleave",
       "words written as rows and sent by columns, symbol by symbol",
       {code, Parameter::integer("depth", 1, max_frame_bits, "words in a frame")},
       {"interleave(rs(255,223), depth=5)", "interleave(interleave(secded(8,4), 2), 3)"}},
      make_interleave);
  registry.add_codec(
      {"forney",
       "convolutional interleaver, on a run of words that wraps around",
       {code, Parameter::integer("branches", 1, 1 << 16, "a divisor of n"),
        Parameter::integer("delay", 0, 1 << 16, "branch j delays by j * delay cells")},
       {"forney(rs(204,188), branches=12, delay=17)", "forney(bch(15,7), 5, 2)"}},
      make_forney);
  registry.add_codec(
      {"concat",
       "serial concatenation: outer words become inner messages",
       {Parameter::codec("outer", "encodes first and decodes last"),
        Parameter::codec("inner", "faces the channel"),
        Parameter::boolean("erasures", "failed inner words become erasures")},
       {"concat(rs(255,223), secded(13,8), erasures=true)", "concat(rs(15,11), modified-bch(m=5))",
        "concat(bch(63,51), rs(15,9, m=7))", "concat(crc(40, crc8-ccitt), conv(k=48))",
        "concat(rs(15,11), hamming(7,4, decoder=ml))"}},
      [](Arguments& arguments) {
        return concatenate(arguments.codec("outer").codec, arguments.codec("inner").codec,
                           arguments.boolean("erasures"));
      });
  registry.add_codec(
      {"product",
       "decodes rows, then columns, with failed words as erasures",
       {Parameter::codec("rows", "the code of each row"),
        Parameter::codec("columns", "the code of each column"),
        Parameter::integer("iterations", 1, 1000, "passes over rows and columns, at most")
            .or_else("1")},
       {"product(secded(16,11), secded(8,4), iterations=3)", "product(rs(15,11), rs(12,9))",
        "product(concat(parity(4), hamming(7,4)), interleave(bch(15,7), 2))"}},
      [](Arguments& arguments) {
        return multiply_codes(arguments.codec("rows").codec, arguments.codec("columns").codec,
                              arguments.size("iterations"));
      });
  register_presets(registry);
  register_space_links(registry);
}

}  // namespace fecsim
