#include <fmt/format.h>

#include <array>

#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/text.hpp"

// The channel coding of ETSI EN 300 421, clause 4.4, after its energy dispersal.
namespace fecsim {
namespace {

std::vector<std::string> dvb_s_rates() {
  return {"1/2", "2/3", "3/4", "5/6", "7/8"};
}

std::shared_ptr<const Codec> make_dvb_s(Arguments& arguments) {
  constexpr std::array punctures{"1 1", "10 11", "101 110", "10101 11010", "1000101 1111010"};
  constexpr std::string_view outer = "forney(rs(204,188, first_root=0), 12, 17)";
  const std::uint32_t bits = arguments.make_part(outer).codec->info().frame_bits();
  const std::size_t rate = find_name(arguments.text("rate"), dvb_s_rates()).value_or(0);
  return arguments
      .make_part(
          fmt::format(R"(concat({}, conv("171 133", {}, "{}")))", outer, bits, punctures.at(rate)))
      .codec;
}

}  // namespace

void register_dvb_s(Registry& registry) {
  registry.add_codec(
      {"dvb-s",
       "satellite television; rs(204,188), a Forney interleaver and the (171,133) code",
       {Parameter::choice("rate", dvb_s_rates(), "of the convolutional code").always_shown()},
       {"dvb-s(rate=3/4)"}},
      make_dvb_s);
}

}  // namespace fecsim
