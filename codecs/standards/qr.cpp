#include <fmt/format.h>

#include "fecsim/codecs/compositions/arrangement.hpp"
#include "fecsim/codecs/compositions/juxtaposition.hpp"
#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/support/text.hpp"

// The error correction of QR codes, ISO/IEC 18004.
namespace fecsim {
namespace {

std::vector<std::string> qr_levels() {
  return {"L", "M", "Q", "H"};
}

/// What the finder, alignment and timing patterns and the format and version fields leave.
std::uint32_t count_qr_bytes(std::uint32_t version) {
  const std::uint32_t across = version / 7 + 2;
  const std::uint32_t alignment = version >= 2 ? 25 * across * across - 10 * across - 55 : 0;
  return (16 * version * version + 128 * version + 64 - alignment - (version >= 7 ? 36 : 0)) / 8;
}

/// The smallest symbols keep some checks back against misreading.
std::uint32_t qr_radius(std::uint32_t checks, std::uint32_t version) {
  return version == 1 && checks == 7 ? 2 : checks == 10 ? 4 : checks / 2;
}

CodecPointer make_qr(Arguments& arguments) {
  const std::uint32_t version = arguments.size("version");
  const std::size_t level = find_name(arguments.text("level"), qr_levels()).value_or(0);
  const std::vector<std::int64_t> sizes = standard_rows("qr/blocks.txt").at(version - 1);
  const auto words = static_cast<std::uint32_t>(sizes.at(2 * level));
  const auto checks = static_cast<std::uint32_t>(sizes.at(2 * level + 1));
  const std::uint32_t n = count_qr_bytes(version);
  const std::uint32_t num_short = words - n % words;
  const std::uint32_t short_data = n / words - checks;

  const auto run_of = [&](std::uint32_t count, std::uint32_t data) {
    const std::string word = fmt::format("rs({},{}, m=8, first_root=0, correct={})", data + checks,
                                         data, qr_radius(checks, version));
    return repeat(arguments.make_part(word).codec, count, Counted::words);
  };
  CodecPointer in_a_row = run_of(num_short, short_data);
  if (num_short < words) in_a_row = juxtapose(in_a_row, run_of(words - num_short, short_data + 1));

  std::vector<std::uint32_t> places;
  for (std::uint32_t word = 0; word < words; ++word) {
    for (std::uint32_t i = 0; i < short_data; ++i) places.push_back(i * words + word);
    if (word >= num_short) places.push_back(short_data * words + word - num_short);
    for (std::uint32_t i = 0; i < checks; ++i) places.push_back(n - (checks - i) * words + word);
  }
  return arrange(in_a_row, 1, Counted::words,
                 [&](auto, std::uint32_t position) { return places[position]; });
}

/// Both fields have a radius of 3.
CodecPointer make_qr_field(Arguments& arguments, std::string_view sizes) {
  return arguments
      .make_part(fmt::format("cyclic({}, correct={})", sizes, take_radius(arguments, 3)))
      .codec;
}

}  // namespace

void register_qr(Registry& registry) {
  registry.add_codec(
      {"qr",
       "the bytes of a QR code; interleaved Reed-Solomon words",
       {Parameter::integer("version", 1, 40, "the symbol has 17 + 4 * version modules a side")
            .unnamed(),
        Parameter::choice("level", qr_levels(), "of error correction").unnamed()},
       {"qr(5,Q)", "qr(1,L)"}},
      make_qr);
  add_binary_code(registry,
                  {"qr-format",
                   "the level and mask of a QR code; bch(15,5) XOR 0x5412",
                   {radius_parameter()},
                   {"qr-format"}},
                  [](Arguments& arguments) {
                    return with_inverted_bits(
                        make_qr_field(arguments, "15, 0x537"),
                        [](std::uint32_t bit) { return 0x5412 >> (14 - bit) & 1; });
                  });
  add_binary_code(registry,
                  {"qr-version",
                   "the version of a QR code; (18,6), of distance 8",
                   {radius_parameter()},
                   {"qr-version"}},
                  [](Arguments& arguments) { return make_qr_field(arguments, "18, 0x1F25"); });
}

}  // namespace fecsim
