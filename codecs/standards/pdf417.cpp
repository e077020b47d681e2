#include <fmt/format.h>

#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/core/registry.hpp"

// The error correction of PDF417 bar codes, ISO/IEC 15438.
namespace fecsim {
namespace {

constexpr std::uint32_t max_pdf417_length = 928;

std::shared_ptr<const Codec> make_pdf417(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  const std::uint32_t checks = 2U << arguments.size("level");
  if (k + checks > max_pdf417_length)
    throw InputError(fmt::format("beside the {} checks of this level, k can be at most {}", checks,
                                 max_pdf417_length - checks));
  return arguments
      .make_part(fmt::format("rs({},{}, q=929, correct={})", k + checks, k,
                             take_radius(arguments, checks / 2)))
      .codec;
}

}  // namespace

void register_pdf417(Registry& registry) {
  registry.add_codec(
      {"pdf417",
       "stacked bar codes; Reed-Solomon over GF(929)",
       {Parameter::integer("k", 1, max_pdf417_length - 2,
                           "data codewords, with the length descriptor"),
        Parameter::integer("level", 0, 8, "there are 2^(level+1) checks"), radius_parameter()},
       {"pdf417(k=20, level=2)"}},
      make_pdf417);
}

}  // namespace fecsim
