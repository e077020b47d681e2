#include <fmt/core.h>

#include "fecsim/codecs/ldpc/ldpc_codec.hpp"
#include "fecsim/codecs/ldpc/wifi.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/text.hpp"

namespace fecsim {
namespace {

std::vector<std::string> alist_orders() {
  return {"auto", "columns-first", "rows-first"};
}

std::vector<std::string> wifi_rates() {
  return {"1/2", "2/3", "3/4", "5/6"};
}

std::shared_ptr<const Codec> make_from_file(Arguments& arguments) {
  const LdpcSettings settings = read_ldpc_settings(arguments);
  const std::string text = arguments.read_file("file");
  const std::string& path = arguments.text("file");
  const auto order =
      static_cast<AlistOrder>(find_name(arguments.text("order"), alist_orders()).value_or(0));
  MatrixFile matrix = parse_matrix_file(text, path, order);
  for (const std::string& note : matrix.notes) arguments.note(fmt::format("{}: {}", path, note));
  return with_soft_decoder(make_matrix_ldpc(std::move(matrix), settings), arguments);
}

std::shared_ptr<const Codec> make_wifi(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  if (n % 648 != 0) throw InputError("n must be 648, 1296 or 1944");
  const std::size_t rate = find_name(arguments.text("rate"), wifi_rates()).value_or(0);
  return with_soft_decoder(
      make_matrix_ldpc(parse_qc(wifi_prototype(n / 648 - 1, rate)), read_ldpc_settings(arguments)),
      arguments);
}

}  // namespace

void register_ldpc(Registry& registry) {
  registry.add_codec(
      {"ldpc", "any LDPC code, from an alist or QC file",
       with_ldpc_decoders(
           {Parameter::text("file", "the parity-check matrix").unnamed(),
            Parameter::choice("order", alist_orders(),
                              "of an alist file; auto takes the longer side for the columns")},
           false)},
      make_from_file);
  registry.add_codec(
      {"wifi-ldpc",
       "the twelve LDPC codes of IEEE 802.11n",
       with_ldpc_decoders({Parameter::integer("n", 648, 1944, "648, 1296 or 1944 bits"),
                           Parameter::choice("rate", wifi_rates(), "k / n").always_shown()},
                          false),
       {"wifi-ldpc(n=648, rate=5/6)", "wifi-ldpc(648, 1/2, precision=int8, iterations=8)",
        "wifi-ldpc(648, 3/4, decoder=sum-product, schedule=flooding, iterations=8)",
        "wifi-ldpc(648, 2/3, decoder=bit-flip, iterations=8)",
        "wifi-ldpc(648, 1/2, decoder=peeling)"}},
      make_wifi);
  registry.add_codec(
      {"reg-ldpc",
       "recursive regular LDPC code without 4-cycles, of distance wc + 1",
       with_ldpc_decoders({Parameter::integer("wc", 1, 1000, "ones in each column of H"),
                           Parameter::integer("wr", 2, 10'000, "ones in each row of H")},
                          true),
       {"reg-ldpc(wc=4, wr=5)", "reg-ldpc(wc=3, wr=4)", "reg-ldpc(3, 5, decoder=sum-product)",
        "reg-ldpc(3, 4, decoder=min-sum, schedule=flooding, precision=int8, offset=0.5)"}},
      [](Arguments& arguments) {
        return with_soft_decoder(make_regular_ldpc(arguments.size("wc"), arguments.size("wr"),
                                                   read_ldpc_settings(arguments)),
                                 arguments);
      });
}

}  // namespace fecsim
