#include <fmt/format.h>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

// IEEE 802.16e, 8.4.9.2.5.1: shifts scale with the blocks, but those of rate 2/3A are reduced.
Framing frame_wimax(const std::string& rate, std::uint32_t size) {
  const auto base = standard_rows(fmt::format("wimax/{}.txt", replace_all(rate, "/", "_")));
  std::vector<Framing::Circulant> circulants;
  for (std::uint32_t row = 0; row < base.size(); ++row) {
    for (std::uint32_t column = 0; column < base[row].size(); ++column) {
      const auto shift = static_cast<std::uint32_t>(base[row][column]);
      if (base[row][column] >= 0)
        circulants.push_back({row, column, rate == "2/3a" ? shift : shift * size / 96});
    }
  }
  Framing framing;
  framing.lift(std::move(circulants), size);
  framing.solve_by_summing(base.size(), size);
  framing.send_columns(0, framing.num_columns);
  return framing;
}

std::shared_ptr<const Codec> make_wimax(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::string& rate = arguments.text("rate");
  if (n % 96 != 0)
    throw InputError(
        fmt::format("n goes in steps of 96; nearest are {} and {}", n - n % 96, n - n % 96 + 96));
  return make_framed_ldpc({FramedCode::cached(fmt::format("wimax {} {}", n, rate),
                                              [&] { return frame_wimax(rate, n / 24); }),
                           read_ldpc_settings(arguments)},
                          arguments);
}

}  // namespace

void register_wimax_ldpc(Registry& registry) {
  registry.add_codec(
      {"wimax-ldpc",
       "the LDPC codes of IEEE 802.16e",
       with_ldpc_decoders(
           {Parameter::integer("n", 576, 2304, "bits, in steps of 96"),
            Parameter::choice("rate", {"1/2", "2/3a", "2/3b", "3/4a", "3/4b", "5/6"}, "k / n")
                .always_shown()},
           LdpcDefault::sum_product),
       {"wimax-ldpc(n=576, rate=3/4b, iterations=8)"}},
      make_wimax);
}

}  // namespace fecsim
