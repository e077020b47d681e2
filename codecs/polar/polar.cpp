#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/codecs/crc/crc_arguments.hpp"
#include "fecsim/codecs/polar/designs.hpp"
#include "fecsim/codecs/polar/polar_codec.hpp"
#include "fecsim/core/random.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_polar_size = 1 << 20;

Permutation take_design(Arguments& arguments, std::uint32_t n, std::uint32_t k) {
  if (!arguments.is_given("design") && arguments.has("design_ebn0"))
    arguments.set("design", std::string("ga"));
  std::string text;
  const auto name = take_name_or_file(arguments, "design", {"5g", "ga"}, text);
  if (name == 1U) {
    if (!arguments.has("design_ebn0"))
      throw InputError("design=ga needs design_ebn0, the Eb/N0 in dB that the code is made for");
    return gaussian_polar_order(n, 4.0 * k / n * std::pow(10, arguments.real("design_ebn0") / 10));
  }
  if (arguments.has("design_ebn0")) throw InputError("design_ebn0 needs design=ga");
  if (!name) {
    const ListedOrder listed =
        blaming(arguments.text("design"), [&] { return parse_polar_order(text, n); });
    if (listed.was_backwards)
      arguments.note("polar: the design lists the most reliable bit first, and is read backwards");
    return listed.order;
  }
  if (n > max_nr_polar_size)
    throw InputError("the sequence of 5G ends at n = 1024; add design=ga and design_ebn0");
  return nr_polar_order(n);
}

/// Each bit of a limb is a random message of its own.
bool keeps_its_message(const PolarBlock& block) {
  std::vector<Limb> payload(block.size);
  Random(1).fill(payload);
  PolarBlock bare = block;
  bare.message_places.insert(bare.message_places.end(), block.crc_places.begin(),
                             block.crc_places.end());
  bare.crc_terms.assign(bare.message_places.size(), 0);
  payload.resize(bare.message_places.size());
  std::vector<Limb> x(block.size);
  bare.encode(payload, x);
  return std::ranges::equal(payload, bare.message_places, {}, {},
                            [&](std::uint32_t place) { return x[place]; });
}

std::shared_ptr<const Codec> make_polar(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = arguments.size("k");
  if (k > n)
    throw InputError(fmt::format("n = {} bits cannot hold k = {}; the order is polar(n, k)", n, k));
  if (!std::has_single_bit(n)) {
    throw InputError(
        fmt::format("n must be a power of 2, such as {} or {}; nr-polar takes any length",
                    std::bit_floor(n), std::bit_ceil(n)));
  }
  const WidePolynomial crc = take_optional_crc(arguments);
  if (k + crc_width(crc) > n)
    throw InputError(fmt::format("k and the CRC's {} bits must fit in n = {}", crc_width(crc), n));
  const Permutation order = take_design(arguments, n, k);
  std::vector<std::uint32_t> places(order.end() - k - crc_width(crc), order.end());
  std::ranges::sort(places);
  PolarBlock block{.size = n,
                   .is_systematic = arguments.boolean("systematic"),
                   .message_places = {places.begin(), places.begin() + k},
                   .crc_places = {places.begin() + k, places.end()},
                   .crc_terms = crc_terms_of(crc, k),
                   .sent = std::vector<std::uint32_t>(n),
                   .frozen_places = {order.begin(), order.end() - k - crc_width(crc)}};
  std::iota(block.sent.begin(), block.sent.end(), 0);
  if (block.is_systematic && !keeps_its_message(block)) {
    throw InputError(
        "with this design, encoding twice does not give a systematic code: it freezes a bit that "
        "is "
        "better than a free one on every channel");
  }
  const PolarSettings settings = read_polar_settings(arguments, block);
  return with_chosen_polar_decoder(
      std::make_shared<PolarCodec>(std::vector{std::move(block)}, n, settings, std::vector<Fact>()),
      arguments);
}

}  // namespace

void register_polar(Registry& registry) {
  registry.add_codec(
      {"polar",
       "polar code; by successive cancellation with or without a list and a CRC",
       with_polar_decoder(
           {Parameter::integer("n", 2, max_polar_size, "length in bits, a power of 2").unnamed(),
            Parameter::integer("k", 1, max_polar_size, "message bits, without the CRC").unnamed(),
            Parameter::word("design",
                            "5g, ga (the Gaussian approximation), or a file that lists the bits, "
                            "least reliable first")
                .or_else("5g"),
            Parameter::real("design_ebn0", -20, 30, "ga: the Eb/N0 in dB that it is made for")
                .optional(),
            Parameter::word("crc", "none, or a poly of the code crc").or_else("none"),
            list_size_parameter("1"),
            Parameter::boolean("systematic", "the word holds the message")},
           crc_notation_parameters()),
       {"polar(128,64)",
        "polar(256,100, design=ga, design_ebn0=2, systematic=true, precision=int8)",
        "polar(64,32, crc=crc6-nr, list=8)", "polar(64,20, crc=crc24c, list=5, precision=int8)",
        "polar(32,16, decoder=osd)"}},
      make_polar);
}

}  // namespace fecsim
