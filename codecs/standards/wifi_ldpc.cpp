#include <fmt/format.h>

#include "fecsim/codecs/ldpc/ldpc_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

std::shared_ptr<const Codec> make_wifi(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  if (n % 648 != 0) throw InputError("n must be 648, 1296 or 1944");
  const std::string table =
      fmt::format("wifi/{}-{}.qc", n, replace_all(arguments.text("rate"), "/", "_"));
  return with_soft_decoder(
      make_matrix_ldpc(read_sparse_code({std::string(standard_table(table)), table}),
                       read_ldpc_settings(arguments)),
      arguments);
}

}  // namespace

void register_wifi_ldpc(Registry& registry) {
  registry.add_codec(
      {"wifi-ldpc",
       "the 12 LDPC codes of IEEE 802.11n",
       with_ldpc_decoders(
           {Parameter::integer("n", 648, 1944, "648, 1296 or 1944 bits"),
            Parameter::choice("rate", {"1/2", "2/3", "3/4", "5/6"}, "k / n").always_shown()},
           LdpcDefault::min_sum),
       {"wifi-ldpc(n=648, rate=5/6)", "wifi-ldpc(648, 1/2, precision=int8, iterations=8)",
        "wifi-ldpc(648, 3/4, decoder=sum-product, schedule=flooding, iterations=8)",
        "wifi-ldpc(648, 2/3, decoder=bit-flip, iterations=8)",
        "wifi-ldpc(648, 1/2, decoder=peeling)"}},
      make_wifi);
}

}  // namespace fecsim
