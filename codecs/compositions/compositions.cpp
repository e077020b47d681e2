#include <fmt/format.h>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/concatenation.hpp"
#include "fecsim/codecs/compositions/product.hpp"
#include "fecsim/codecs/compositions/turbo_product.hpp"
#include "fecsim/codecs/soft/search_codec.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

CodecPointer make_interleave(Arguments& arguments) {
  return with_search_decoder(interleave(arguments.codec("code").codec, arguments.size("depth")),
                             arguments);
}

CodecPointer make_forney(Arguments& arguments) {
  const CodecPointer code = arguments.codec("code").codec;
  const std::uint32_t n = code->info().n;
  if (n % arguments.size("branches") != 0) {
    std::vector<std::string> divisors;
    for (std::uint32_t divisor = 1; divisor <= n; ++divisor) {
      if (n % divisor == 0) divisors.push_back(std::to_string(divisor));
    }
    throw InputError(
        fmt::format("each word must start on branch 0, so branches must divide n = {}: use {}", n,
                    abbreviate(join(divisors, ", "))));
  }
  return interleave_forney(code, arguments.size("branches"), arguments.size("delay"));
}

// In revision 1, one failed word of a systematic part kept the erasures of all its words. Codes
// that cannot have met that keep their revision here and in make_product, so that their runs
// continue.
CodecPointer make_concat(Arguments& arguments) {
  const CodecPointer outer = arguments.codec("outer").codec;
  const CodecPointer inner = arguments.codec("inner").codec;
  const CodeInfo& word = inner->info();
  if (outer->info().takes_erasures && word.systematic &&
      (word.parts > 1 || word.message_bits() < outer->info().frame_bits())) {
    arguments.revise(2);
  }
  return with_search_decoder(concatenate(outer, inner, arguments.boolean("erasures")), arguments,
                             {"erasures"});
}

CodecPointer make_product(Arguments& arguments) {
  const CodecPointer rows = arguments.codec("rows").codec;
  const CodecPointer columns = arguments.codec("columns").codec;
  if (arguments.text("decoder") == "chase-pyndiah") {
    const auto take_or = [&](const char* name, std::uint32_t usual) {
      return static_cast<std::uint32_t>(arguments.take_integer_or(name, usual));
    };
    const PyndiahSettings settings{take_or("iterations", 8), take_or("test_bits", 5),
                                   arguments.boolean("early_stop")};
    return with_search_decoder(multiply_softly(rows, columns, settings), arguments);
  }
  refuse_unused(arguments, {"test_bits", "early_stop"});
  if (!rows->info().systematic && columns->info().systematic && columns->info().parts > 1)
    arguments.revise(2);
  return with_search_decoder(
      multiply_codes(rows, columns, arguments.take_integer_or("iterations", 1)), arguments,
      {"iterations"});
}

}  // namespace

void register_compositions(Registry& registry) {
  const Parameter code = Parameter::codec("code", "the code of each word");
  const Parameter decoder =
      Parameter::choice("decoder", {"parts"}, "those of the parts, or a search of the whole code");
  registry.add_codec(
      {"interleave",
       "words as rows, sent by columns; symbol by symbol",
       with_search_decoders(
           {code, Parameter::integer("depth", 1, max_frame_bits, "words in a frame"), decoder}),
       {"interleave(rs(255,223), depth=5)", "interleave(interleave(secded(8,4), 2), 3)"}},
      make_interleave);
  registry.add_codec(
      {"forney",
       "convolutional interleaver; on a run of words that wraps around",
       {code, Parameter::integer("branches", 1, 1 << 16, "a divisor of n"),
        Parameter::integer("delay", 0, 1 << 16, "branch j delays by j * delay cells")},
       {"forney(rs(204,188), branches=12, delay=17)", "forney(bch(15,7), 5, 2)"}},
      make_forney);
  registry.add_codec(
      {"concat",
       "serial concatenation; outer words become inner messages",
       with_search_decoders({Parameter::codec("outer", "encodes first and decodes last"),
                             Parameter::codec("inner", "faces the channel"),
                             Parameter::boolean("erasures", "failed inner words become erasures"),
                             decoder}),
       {"concat(rs(255,223), secded(13,8), erasures=true)", "concat(rs(15,11), modified-bch(m=5))",
        "concat(bch(63,51), rs(15,9, m=7))", "concat(crc(40, crc8-ccitt), conv(k=48))",
        "concat(rs(15,11), hamming(7,4, decoder=ml))",
        "concat(crc(20, crc6-nr), conv(\"7 5\", 26), decoder=osd)"}},
      make_concat);
  registry.add_codec(
      {"product",
       "rows and columns are codewords; decoded by turns",
       with_search_decoders(
           {Parameter::codec("rows", "the code of each row"),
            Parameter::codec("columns", "the code of each column"),
            Parameter::integer("iterations", 1, 1000,
                               "passes over rows and columns, at most; 1, or 8 for chase-pyndiah")
                .optional(),
            Parameter::choice(
                "decoder", {"parts", "chase-pyndiah"},
                "hard, with failed words as erasures; turbo; or a search of the whole code"),
            Parameter::integer("test_bits", 0, 12,
                               "chase-pyndiah: least reliable bits to try in a word; 5")
                .optional(),
            Parameter::boolean("early_stop", "chase-pyndiah: end a frame on a firm codeword")
                .or_else("true")}),
       {"product(secded(16,11), secded(8,4), iterations=3)", "product(rs(15,11), rs(12,9))",
        "product(concat(parity(4), hamming(7,4)), interleave(bch(15,7), 2))",
        "product(bch(16,11, extended=true), bch(15,7), decoder=chase-pyndiah, test_bits=3)",
        "product(reed-muller(1,3), parity(5), 2, chase-pyndiah, early_stop=false)"}},
      make_product);
}

}  // namespace fecsim
