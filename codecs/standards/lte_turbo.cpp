#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/codecs/turbo/turbo_codec.hpp"
#include "fecsim/core/spec/polynomial_text.hpp"

namespace fecsim {
namespace {

// 3GPP TS 36.212, 5.1.3.2.3
Permutation quadratic_interleaver(std::uint32_t k) {
  static const auto rows = standard_rows("lte/interleavers.txt");
  const auto row =
      std::ranges::find_if(rows, [k](const auto& entry) { return entry[0] >= std::int64_t{k}; });
  if ((*row)[0] != std::int64_t{k})
    throw InputError(fmt::format("LTE has no block of {} bits; nearest are {} and {}", k,
                                 row[-1][0], (*row)[0]));
  Permutation order(k);
  for (std::int64_t i = 0; i < k; ++i) order[i] = ((*row)[1] * i + (*row)[2] * i * i) % k;
  return order;
}

// 5.1.4.1: each stream goes through 32 columns, with dummies in front, into a circular buffer.
std::vector<std::uint32_t> match_lte_rate(const std::vector<std::uint32_t>& bits, std::uint32_t n,
                                          std::uint32_t version) {
  const std::uint32_t length = bits.size() / 3;
  const std::uint32_t rows = (length + 31) / 32;
  const std::uint32_t size = 32 * rows;
  std::vector<std::uint32_t> sent;
  for (std::uint32_t at = rows * (24 * version + 2); sent.size() < n; at = (at + 1) % (3 * size)) {
    const std::uint32_t stream = at < size ? 0 : 1 + (at - size) % 2;
    const std::uint32_t j = at < size ? at : (at - size) / 2;
    const std::uint32_t padded = (reflect(j / rows, 5) + 32 * (j % rows) + stream / 2) % size;
    if (padded >= size - length) sent.push_back(bits[3 * (padded - (size - length)) + stream]);
  }
  return sent;
}

std::shared_ptr<const Codec> make_lte_turbo(Arguments& arguments) {
  TurboCode code(013, {{{015}, {015}}}, quadratic_interleaver(arguments.size("k")));
  code.send_in_turn();
  if (arguments.has("n")) {
    code.sent = match_lte_rate(code.sent, arguments.size("n"), arguments.size("rv"));
  } else if (arguments.size("rv") != 0) {
    throw InputError("rv needs n, the bits that rate matching sends");
  }
  return make_turbo_codec(std::move(code), arguments);
}

}  // namespace

void register_lte_turbo(Registry& registry) {
  registry.add_codec(
      {"lte-turbo",
       "one code block of LTE; 3GPP TS 36.212, without its CRC",
       with_turbo_decoder(
           {Parameter::integer("k", 40, 6144, "message bits: one of LTE's 188 sizes"),
            Parameter::integer("n", 40, 1 << 20,
                               "bits after rate matching; without it, all 3 k + 12 in order")
                .optional(),
            Parameter::integer("rv", 0, 3, "redundancy version").or_else("0")}),
       {"lte-turbo(k=104)", "lte-turbo(k=120, n=200, precision=int16)",
        "lte-turbo(40, 300, rv=2, early_stop=false)"}},
      make_lte_turbo);
}

}  // namespace fecsim
