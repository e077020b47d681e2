#include <fmt/format.h>

#include <cmath>
#include <map>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/ldpc/graphs/random_graphs.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/core/spec/permutation.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_random_length = 1 << 18;
constexpr std::uint32_t max_random_degree = 64;
/// Edge growth searches the whole graph for each edge.
constexpr std::uint32_t max_grown_edges = 1 << 16;

Framing sent_whole(SparseWords rows, std::uint32_t n) {
  Framing framing{std::move(rows), n};
  framing.send_columns(0, n);
  return framing;
}

/// Where rows are dependent, the last of the bits that they leave free are held at zero.
Framing with_message_size(Framing framing, std::uint32_t k) {
  const SparseEncoder encoder({transpose(framing.rows, framing.num_columns),
                               static_cast<std::uint32_t>(framing.rows.size())});
  framing.zeros.assign(encoder.message_positions().begin() + k, encoder.message_positions().end());
  return framing;
}

std::shared_ptr<const Codec> make_drawn(Arguments& arguments, const std::string& key,
                                        const std::function<Framing(std::uint64_t)>& draw) {
  const LdpcSettings settings = read_ldpc_settings(arguments);
  const std::uint64_t seed = take_construction_seed(arguments, true);
  return make_framed_ldpc(
      {FramedCode::cached(fmt::format("{} {}", key, seed), [&] { return draw(seed); }), settings},
      arguments);
}

std::uint32_t count_checks(const Arguments& arguments, std::uint32_t highest_degree) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = arguments.size("k");
  if (k + highest_degree > n)
    throw InputError(
        fmt::format("a bit in {0} checks needs n - k of at least {0}", highest_degree));
  return n - k;
}

std::shared_ptr<const Codec> make_gallager(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t wc = arguments.size("wc");
  const std::uint32_t wr = arguments.size("wr");
  if (n % wr != 0)
    throw InputError(fmt::format("wr must divide n, as it does {}", n + wr - n % wr));
  if (wc >= wr) throw InputError("wc must be below wr, or the checks leave no room for a message");
  return make_drawn(
      arguments, fmt::format("gallager {} {} {}", n, wc, wr),
      [&](std::uint64_t seed) { return sent_whole(gallager_rows(n, wc, wr, seed), n); });
}

std::shared_ptr<const Codec> make_with_column_weight(Arguments& arguments, bool grows_edges) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t wc = arguments.size("wc");
  const std::uint32_t checks = count_checks(arguments, wc);
  if (grows_edges && n * wc > max_grown_edges)
    throw InputError(
        fmt::format("n times wc can be at most {}; mackay-ldpc goes further", max_grown_edges));
  return make_drawn(arguments, fmt::format("weight {} {} {} {}", grows_edges, n, checks, wc),
                    [&](std::uint64_t seed) {
                      return with_message_size(
                          sent_whole(grows_edges ? peg_rows(n, checks, wc, seed)
                                                 : mackay_rows(std::vector(n, wc), checks, seed),
                                     n),
                          n - checks);
                    });
}

/// From "3:0.6 8:0.4", the degree of each message bit, the highest first.
std::vector<std::uint32_t> take_message_degrees(Arguments& arguments) {
  const std::string text = arguments.text("degrees");
  const std::vector<std::string_view> words = split_words(text, " \t,;:");
  std::map<std::uint32_t, double, std::greater<>> shares;
  double total = 0;
  for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
    const std::uint64_t degree = parse_count(words[i]).value_or(0);
    const double share = parse_real(words[i + 1]).value_or(0);
    if (degree > 0 && degree <= max_random_degree && share > 0) shares.emplace(degree, share);
    total += share;
  }
  if (shares.empty() || 2 * shares.size() != words.size()) {
    throw InputError(fmt::format(
        "degrees lists distinct degrees from 1 to {} with their shares, as in \"3:0.6 8:0.4\"",
        max_random_degree));
  }
  if (std::abs(total - 1) > 0.01)
    throw InputError(fmt::format("the shares of the degrees add up to {:g}, not 1", total));
  std::vector<std::uint32_t> degrees;
  std::vector<std::string> terms;
  double so_far = 0;
  for (const auto& [degree, share] : shares) {
    degrees.resize(std::lround((so_far += share) / total * arguments.size("k")), degree);
    terms.insert(terms.begin(), fmt::format("{}:{}", degree, share));
  }
  arguments.set("degrees", join(terms, " "));
  return degrees;
}

std::shared_ptr<const Codec> make_ira(Arguments& arguments) {
  const std::vector<std::uint32_t> degrees = take_message_degrees(arguments);
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t checks = count_checks(arguments, degrees[0]);
  return make_drawn(
      arguments, fmt::format("ira {} {} {}", n, checks, arguments.text("degrees")),
      [&](std::uint64_t seed) { return sent_whole(accumulated_rows(degrees, checks, seed), n); });
}

std::shared_ptr<const Codec> make_ra(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  const std::uint32_t q = arguments.size("q");
  if (k * q > 4 * max_random_length)
    throw InputError(fmt::format("k times q can be at most {}", 4 * max_random_length));
  LdpcSettings settings = read_ldpc_settings(arguments);
  settings.num_repeated_bits = k;
  std::string text;
  const bool is_random = take_name_or_file(arguments, "interleaver", {"random"}, text).has_value();
  const std::uint64_t seed = take_construction_seed(arguments, is_random);
  const bool is_systematic = arguments.boolean("systematic");
  const auto frame = [&] {
    const Permutation order = is_random ? random_permutation(k * q, seed)
                                        : blaming(arguments.text("interleaver"),
                                                  [&] { return parse_permutation(text, k * q); });
    Framing framing{{}, k + k * q};
    for (std::uint32_t row = 0; row < order.size(); ++row) {
      framing.rows.add({order[row] / q});
      if (row > 0) framing.rows.add({k + row - 1});
      framing.rows.add({k + row});
      framing.rows.end_word();
    }
    framing.send_columns(is_systematic ? 0 : k, framing.num_columns);
    return framing;
  };
  const std::string key =
      fmt::format("ra {} {} {} {} {} {}", k, q, is_systematic, is_random, seed, content_hash(text));
  return make_framed_ldpc({FramedCode::cached(key, frame), settings}, arguments);
}

}  // namespace

void register_random_ldpc(Registry& registry) {
  const Parameter n = Parameter::integer("n", 2, max_random_length, "length in bits");
  const Parameter k = Parameter::integer("k", 1, max_random_length, "message bits");
  const Parameter wc = Parameter::integer("wc", 1, max_random_degree, "ones in each column of H")
                           .or_else("3")
                           .always_shown();
  const Parameter seed = construction_seed_parameter();
  const auto decoded = [](std::vector<Parameter> own) {
    return with_ldpc_decoders(std::move(own), LdpcDefault::sum_product);
  };
  registry.add_codec(
      {"gallager-ldpc",
       "Gallager's random regular code",
       decoded(
           {n, wc,
            Parameter::integer("wr", 2, 1024, "ones in each row of H").or_else("6").always_shown(),
            seed}),
       {"gallager-ldpc(n=120, wc=3, wr=6)", "gallager-ldpc(96, 4, 8, decoder=gallager-b)"}},
      make_gallager);
  registry.add_codec(
      {"mackay-ldpc",
       "random LDPC code without 4-cycles",
       decoded({n, k, wc, seed}),
       {"mackay-ldpc(n=96, k=48, wc=3)",
        "mackay-ldpc(200, 100, 4, decoder=weighted-bit-flip, iterations=20)"}},
      [](Arguments& arguments) { return make_with_column_weight(arguments, false); });
  registry.add_codec({"peg-ldpc",
                      "of large girth; by progressive edge growth",
                      decoded({n, k, wc, seed}),
                      {"peg-ldpc(n=100, k=50, wc=3)", "peg-ldpc(80, 30, 4, decoder=gallager-a)"}},
                     [](Arguments& arguments) { return make_with_column_weight(arguments, true); });
  registry.add_codec(
      {"ra",
       "repeat-accumulate code",
       decoded({k, Parameter::integer("q", 1, max_random_degree, "copies of each message bit"),
                Parameter::boolean("systematic", "send the message first"),
                Parameter::word("interleaver", "random, or a file").or_else("random"), seed}),
       {"ra(k=32, q=4, iterations=10)", "ra(20, 3, systematic=true, offset=0.5, precision=int8)"}},
      make_ra);
  registry.add_codec({"ira",
                      "irregular repeat-accumulate code; systematic",
                      decoded({n, k,
                               Parameter::text("degrees", "of the message bits, with their shares")
                                   .or_else("3:0.6 8:0.4"),
                               seed}),
                      {"ira(n=200, k=100)"}},
                     make_ira);
}

}  // namespace fecsim
