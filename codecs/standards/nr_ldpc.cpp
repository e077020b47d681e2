#include <fmt/format.h>

#include <array>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/standards/nr_rate_matching.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/registry.hpp"

// 3GPP TS 38.212, 5.3.2.
namespace fecsim {
namespace {

struct NrGraph {
  std::uint32_t message_blocks, buffer_blocks;
  std::array<std::uint32_t, 4> version_starts;
};
constexpr std::array<NrGraph, 2> nr_graphs{{{22, 66, {0, 17, 33, 56}}, {10, 50, {0, 13, 25, 43}}}};

// 7.2.2, whose limits count the payload before its CRC.
unsigned usual_base_graph(std::uint64_t k, std::uint64_t n) {
  return k <= 292 || (k <= 3824 && 100 * k <= 67 * n) || (k <= 3840 && 4 * k <= n) ? 2 : 1;
}

struct Lifting {
  std::uint32_t size = UINT32_MAX;
  unsigned set = 0;
};

Lifting least_lifting(unsigned base_graph, std::uint32_t k) {
  const std::uint32_t blocks = base_graph == 1 ? 22 : k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6;
  constexpr std::array<std::uint32_t, 8> smallest{2, 3, 5, 7, 9, 11, 13, 15};
  Lifting least;
  for (unsigned set = 0; set < smallest.size(); ++set) {
    std::uint32_t size = smallest.at(set);
    while (size * blocks < k) size *= 2;
    if (size < least.size) least = {size, set};
  }
  if (least.size > 384) throw InputError("base graph 2 takes k up to 3840");
  return least;
}

Framing frame_nr(const NrRateMatching& matching, unsigned set, std::uint32_t k, std::uint32_t n) {
  const std::uint32_t z = matching.lifting_size;
  const std::uint32_t message_blocks = nr_graphs.at(matching.base_graph - 1).message_blocks;
  // Blocks that hold only fillers are left out of the graph.
  const std::uint32_t used_blocks = (k + z - 1) / z;
  const std::uint32_t left_out = message_blocks - used_blocks;
  std::vector<Framing::Circulant> circulants;
  for (const auto& row : standard_rows(fmt::format("nr/base-graph-{}.txt", matching.base_graph))) {
    const auto column = static_cast<std::uint32_t>(row[1]);
    if (column >= used_blocks && column < message_blocks) continue;
    circulants.push_back({static_cast<std::uint32_t>(row[0]),
                          column < used_blocks ? column : column - left_out,
                          static_cast<std::uint32_t>(row[2 + set])});
  }
  Framing framing;
  framing.lift(std::move(circulants), z);
  framing.solve_by_summing(4, z);
  for (std::uint32_t column = k; column < used_blocks * z; ++column)
    framing.zeros.push_back(column);
  for (const std::uint32_t position : matching.select(n))
    framing.sent.push_back(position + 2 * z - (position + 2 * z < k ? 0 : left_out * z));
  return framing;
}

std::shared_ptr<const Codec> make_nr_ldpc(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  const std::uint32_t n = arguments.size("n");
  const unsigned qm = arguments.size("qm");
  if (n < k)
    throw InputError(
        fmt::format("n = {} sent bits cannot hold k = {}; the order is nr-ldpc(k, n)", n, k));
  if (n % qm != 0)
    throw InputError(fmt::format("qm must divide n, as it does {}", n + qm - n % qm));
  const auto base_graph =
      static_cast<unsigned>(arguments.take_integer_or("bg", usual_base_graph(k, n)));
  const NrGraph& graph = nr_graphs.at(base_graph - 1);
  const Lifting lifting = least_lifting(base_graph, k);
  const std::uint32_t z = lifting.size;
  const std::uint32_t end_filler = (graph.message_blocks - 2) * z;
  const auto buffer =
      static_cast<std::uint32_t>(arguments.take_integer_or("ncb", graph.buffer_blocks * z));
  if (buffer <= end_filler || buffer > graph.buffer_blocks * z)
    throw InputError(
        fmt::format("here ncb must be from {} to {}", end_filler + 1, graph.buffer_blocks * z));
  const NrRateMatching matching{base_graph,           z, buffer, k - std::min(k, 2 * z), end_filler,
                                arguments.size("rv"), qm};
  const std::string key =
      fmt::format("nr {} {} {} {} {} {}", k, n, base_graph, buffer, matching.version, qm);
  return make_framed_ldpc(
      {FramedCode::cached(key, [&] { return frame_nr(matching, lifting.set, k, n); }),
       read_ldpc_settings(arguments),
       nullptr,
       {{"base_graph", std::int64_t{base_graph}},
        {"lifting_size", std::int64_t{z}},
        {"fillers", std::int64_t{graph.message_blocks * z - k}}}},
      arguments);
}

}  // namespace

std::vector<std::uint32_t> NrRateMatching::select(std::uint32_t n) const {
  const NrGraph& graph = nr_graphs.at(base_graph - 1);
  std::uint32_t at = graph.version_starts.at(version) * buffer_size /
                     (graph.buffer_blocks * lifting_size) * lifting_size;
  std::vector<std::uint32_t> positions(n);
  const std::uint32_t symbols = n / symbol_bits;
  for (std::uint32_t taken = 0; taken < n; at = (at + 1) % buffer_size) {
    if (at >= first_filler && at < end_filler) continue;
    positions[taken % symbols * symbol_bits + taken / symbols] = at;
    ++taken;
  }
  return positions;
}

void register_nr_ldpc(Registry& registry) {
  registry.add_codec(
      {"nr-ldpc",
       "one code block of 5G; 3GPP TS 38.212, with rate matching, without its CRC",
       with_ldpc_decoders(
           {Parameter::integer("k", 1, 8448, "message bits"),
            Parameter::integer("n", 1, 1 << 20, "sent bits"),
            Parameter::integer("bg", 1, 2, "base graph; by default the standard's for k and k / n")
                .optional(),
            Parameter::integer("rv", 0, 3, "redundancy version").or_else("0"),
            Parameter::integer("qm", 1, 10, "bits in a symbol, for the bit interleaver")
                .or_else("1"),
            Parameter::integer("ncb", 1, 25344, "bits in a limited circular buffer").optional()},
           LdpcDefault::sum_product),
       {"nr-ldpc(k=100, n=200, iterations=10)",
        "nr-ldpc(568, 700, qm=4, offset=0.5, precision=int8, iterations=10)",
        "nr-ldpc(40, 500, rv=2, schedule=flooding, iterations=10)",
        "nr-ldpc(30, 90, decoder=bit-flip, iterations=5)",
        "nr-ldpc(20, 100, decoder=osd, order=1)"}},
      make_nr_ldpc);
}

}  // namespace fecsim
