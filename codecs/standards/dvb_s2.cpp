#include <fmt/format.h>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/support/text.hpp"

// ETSI EN 302 307-1, 5.3.
namespace fecsim {
namespace {

// Tables 5a and 5b.
unsigned dvb_s2_bch_errors(const std::string& rate, bool is_short) {
  if (is_short) return 12;
  return rate == "8/9" || rate == "9/10" ? 8 : rate == "2/3" || rate == "5/6" ? 10 : 12;
}

// 5.3.3: written by columns, one for each bit of a symbol, and read by rows.
std::vector<std::uint32_t> interleaved_by_columns(const std::vector<std::uint32_t>& bits,
                                                  std::size_t columns, bool is_reversed) {
  std::vector<std::uint32_t> sent(bits.size());
  for (std::size_t i = 0; i < sent.size(); ++i)
    sent[i] =
        bits[(is_reversed ? columns - 1 - i % columns : i % columns) * (bits.size() / columns) +
             i / columns];
  return sent;
}

std::shared_ptr<const Codec> make_dvb_s2(Arguments& arguments) {
  const std::string& rate = arguments.text("rate");
  const std::string& interleaver = arguments.text("interleaver");
  const bool is_short = arguments.text("frame") == "short";
  if (is_short && rate == "9/10") throw InputError("short frames go up to rate 8/9");
  const std::string table =
      fmt::format("dvb-s2/{}-{}.txt", arguments.text("frame"), replace_all(rate, "/", "_"));
  FramedLdpc::Parts parts{nullptr, read_dvb_settings(arguments)};
  parts.code = FramedCode::cached(table + interleaver, [&] {
    Framing framing = in_dvb_blocks(framing_of(parse_address_table(standard_table(table),
                                                                   is_short ? 16200 : 64800)))
                          .value();
    const std::size_t columns = interleaver == "none"     ? 1
                                : interleaver == "psk8"   ? 3
                                : interleaver == "apsk16" ? 4
                                                          : 5;
    framing.sent = interleaved_by_columns(framing.sent, columns, columns == 3 && rate == "3/5");
    return framing;
  });
  if (arguments.boolean("bch")) {
    const unsigned t = dvb_s2_bch_errors(rate, is_short);
    parts.outer =
        arguments
            .make_part(fmt::format("bch(n={}, t={}, poly={})", parts.code->message_columns().size(),
                                   t, is_short ? "0x402B" : "0x1002D"))
            .codec;
    parts.facts = {{"bch_t", std::int64_t{t}}};
  }
  return make_framed_ldpc(std::move(parts), arguments);
}

}  // namespace

void register_dvb_s2(Registry& registry) {
  std::vector<Parameter> parameters = with_ldpc_decoders(
      {Parameter::choice(
           "rate", {"1/2", "1/4", "1/3", "2/5", "3/5", "2/3", "3/4", "4/5", "5/6", "8/9", "9/10"},
           "of the LDPC code; for short frames only a name")
           .always_shown(),
       Parameter::choice("frame", {"normal", "short"}, "64800 or 16200 bits"),
       Parameter::boolean("bch", "with the outer code, whose verdict is the frame's")
           .or_else("true"),
       Parameter::choice("interleaver", {"none", "psk8", "apsk16", "apsk32"},
                         "the bit interleaver for that modulation")},
      LdpcDefault::sum_product);
  *std::ranges::find(parameters, "schedule", &Parameter::name) =
      Parameter::choice("schedule", {"blocks", "layered", "flooding"},
                        "360 checks at a time, check by check, or all at once");
  registry.add_codec(
      {"dvb-s2",
       "the 21 LDPC codes of DVB-S2; ETSI EN 302 307-1, inside their BCH codes",
       parameters,
       {"dvb-s2(rate=8/9, frame=short, interleaver=apsk16, offset=0.5, precision=int8, "
        "iterations=4)"}},
      make_dvb_s2);
}

}  // namespace fecsim
