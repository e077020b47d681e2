#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "fecsim/codecs/linear/codec_variant.hpp"
#include "fecsim/codecs/polar/designs.hpp"
#include "fecsim/codecs/polar/polar_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"

// 3GPP TS 38.212: 5.3.1 and 5.4.1, as the uplink (6.3.1) and the downlink (7.3) control channels
// use them. K, E and N are its names.
namespace fecsim {
namespace {

constexpr std::uint32_t max_sent_in_block = 8192;
constexpr std::uint32_t least_control_bits = 12;

struct NrPolarShape {
  bool is_uplink = true;
  WidePolynomial crc = 0;
  std::uint32_t data_bits = 0;  // before the CRC, padding included
  std::uint32_t parity_bits = 0;
  std::uint32_t e = 0;

  std::uint32_t k() const { return data_bits + crc_width(crc); }
  std::uint32_t n() const {
    std::uint32_t size = std::bit_ceil(e);
    if (16 * e <= 9 * size && 16 * k() < 9 * e) size /= 2;
    return std::max(std::min({size, std::bit_ceil(8 * k()), is_uplink ? 1024U : 512U}), 32U);
  }
  bool punctures() const { return e < n() && 16 * k() <= 7 * e; }
  bool shortens() const { return e < n() && !punctures(); }
};

const std::vector<std::int64_t>& nr_polar_interleaver(std::size_t which) {
  static const auto rows = standard_rows("nr/polar-interleavers.txt");
  return rows.at(which);
}

/// Writes in rows that get shorter, and reads by columns.
std::vector<std::uint32_t> through_triangle(const std::vector<std::uint32_t>& bits) {
  std::size_t side = 0;
  while (side * (side + 1) / 2 < bits.size()) ++side;
  std::vector<std::uint32_t> order;
  for (std::size_t column = 0; column < side; ++column) {
    for (std::size_t row = 0, at = column; row + column < side && at < bits.size();
         at += side - row++)
      order.push_back(bits[at]);
  }
  return order;
}

/// Sets what is sent, and gives the bits of u that are left, least reliable first.
Permutation match_rate(const NrPolarShape& shape, PolarBlock& block) {
  const std::uint32_t n = block.size = shape.n();
  const std::uint32_t e = shape.e;
  const auto in_buffer = [n](std::uint32_t i) {
    return static_cast<std::uint32_t>(nr_polar_interleaver(1)[32 * i / n]) * (n / 32) +
           i % (n / 32);
  };
  const std::uint32_t first = shape.punctures() ? n - e : 0;
  for (std::uint32_t i = 0; i < e; ++i) block.sent.push_back(in_buffer((first + i) % n));
  if (shape.is_uplink) block.sent = through_triangle(block.sent);

  std::vector<bool> is_frozen(n);
  for (std::uint32_t i = e; i < n; ++i) {
    const std::uint32_t unsent = in_buffer((first + i) % n);
    is_frozen[unsent] = true;
    if (shape.shortens()) block.known_zeros.push_back(unsent);
  }
  if (shape.punctures())
    std::fill_n(is_frozen.begin(),
                4 * e >= 3 * n ? (3 * n - 2 * e + 3) / 4 : (9 * n - 4 * e + 15) / 16, true);
  Permutation order = nr_polar_order(n);
  std::erase_if(order, [&](std::uint32_t place) { return is_frozen[place]; });
  return order;
}

/// Takes the parity bits out of `places`, which run from the least reliable up.
void place_parity_bits(const NrPolarShape& shape, std::vector<std::uint32_t>& places,
                       PolarBlock& block) {
  const auto best = places.begin() + shape.parity_bits;
  if (shape.parity_bits != 0 && shape.e > shape.k() + 189) {
    const auto lightest =
        std::min_element(places.rbegin(), std::make_reverse_iterator(best),
                         [](auto a, auto b) { return std::popcount(a) < std::popcount(b); });
    std::iter_swap(best - 1, lightest);
  }
  block.parity_places.assign(places.begin(), best);
  places.erase(places.begin(), best);
  std::ranges::sort(block.parity_places);
}

PolarBlock nr_polar_block(const NrPolarShape& shape) {
  PolarBlock block;
  const std::uint32_t k = shape.k();
  std::vector<std::uint32_t> places = match_rate(shape, block);
  if (places.size() < k + shape.parity_bits)
    throw InputError("the standard leaves too few bits free at this n");
  places.erase(places.begin(), places.end() - k - shape.parity_bits);
  place_parity_bits(shape, places, block);
  std::ranges::sort(places);
  if (!shape.is_uplink) {
    const std::vector<std::int64_t>& interleaver = nr_polar_interleaver(0);
    const std::vector<std::uint32_t> in_order = places;
    auto next = in_order.begin();
    for (const std::int64_t bit : interleaver) {
      if (bit + k >= std::ssize(interleaver)) places[bit + k - interleaver.size()] = *next++;
    }
  }
  block.message_places.assign(places.begin(), places.begin() + shape.data_bits);
  block.crc_places.assign(places.begin() + shape.data_bits, places.end());
  block.crc_terms = crc_terms_of(shape.crc, shape.data_bits);
  return block;
}

/// Padding is known to the receiver, and so frozen.
void keep_message_bits(PolarBlock& block, std::uint32_t first, std::uint32_t end) {
  block.message_places = {block.message_places.begin() + first, block.message_places.begin() + end};
  block.crc_terms = {block.crc_terms.begin() + first, block.crc_terms.begin() + end};
}

/// The word of the zero message, whose CRC starts from 24 ones.
std::vector<Limb> downlink_offset(const NrPolarShape& shape, const PolarBlock& block) {
  const std::vector<std::uint64_t> terms =
      crc_terms_of(shape.crc, crc_width(shape.crc) + shape.data_bits);
  const std::uint64_t crc = std::accumulate(terms.begin(), terms.begin() + crc_width(shape.crc),
                                            std::uint64_t{0}, std::bit_xor());
  std::vector<Limb> x(block.size);
  for (std::size_t i = 0; i < block.crc_places.size(); ++i) x[block.crc_places[i]] = crc >> i & 1;
  polar_transform(x);
  return x;
}

std::vector<Fact> nr_polar_facts(const NrPolarShape& shape, const PolarBlock& block,
                                 std::int64_t num_blocks) {
  std::vector<Fact> facts{{"blocks", num_blocks},
                          {"mother_length", std::int64_t{block.size}},
                          {"rate_matching", shape.punctures()      ? "puncturing"
                                            : shape.shortens()     ? "shortening"
                                            : shape.e > block.size ? "repetition"
                                                                   : "none"}};
  if (shape.parity_bits != 0)
    facts.push_back({"parity_check_bits", fmt::format("{}", fmt::join(block.parity_places, " "))});
  return facts;
}

std::shared_ptr<const Codec> make_nr_polar(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  const std::uint32_t n = arguments.size("n");
  const bool is_uplink = arguments.text("link") == "uplink";
  if (n < k)
    throw InputError(
        fmt::format("n = {} sent bits cannot hold k = {}; the order is nr-polar(k, n)", n, k));
  if (is_uplink && k < least_control_bits)
    throw InputError("the uplink has polar codes from k = 12 on");
  if (!is_uplink && k > 140) throw InputError("the downlink takes k up to 140");
  const std::uint32_t num_blocks = is_uplink && (k >= 1013 || (k >= 360 && n >= 1088)) ? 2 : 1;
  const bool has_parity = is_uplink && k <= 19;
  const NrPolarShape shape{is_uplink,
                           has_parity  ? 0x61U
                           : is_uplink ? 0xE21U
                                       : 0x1B2B117U,
                           std::max((k + num_blocks - 1) / num_blocks, least_control_bits),
                           has_parity ? 3U : 0U, n / num_blocks};
  if (shape.e < shape.k() + shape.parity_bits || shape.e > max_sent_in_block) {
    throw InputError(fmt::format("with the CRC, this k needs n from {} to {}",
                                 num_blocks * (shape.k() + shape.parity_bits),
                                 num_blocks * max_sent_in_block));
  }
  std::vector<PolarBlock> blocks(num_blocks, nr_polar_block(shape));
  const std::uint32_t padding = num_blocks * shape.data_bits - k;
  keep_message_bits(blocks[0], is_uplink ? padding : 0, is_uplink ? shape.data_bits : k);
  const PolarBlock& block = blocks[0];
  std::shared_ptr<const Codec> code = std::make_shared<PolarCodec>(
      blocks, n, read_polar_settings(arguments, block), nr_polar_facts(shape, block, num_blocks));
  if (!is_uplink) {
    const std::vector<Limb> offset = downlink_offset(shape, block);
    code = with_inverted_bits(std::move(code), [&](std::uint32_t bit) {
      return static_cast<Symbol>(offset[block.sent[bit]]);
    });
  }
  return with_chosen_polar_decoder(std::move(code), arguments);
}

}  // namespace

void register_nr_polar(Registry& registry) {
  registry.add_codec(
      {"nr-polar",
       "the control channels of 5G; 3GPP TS 38.212, with CRC and rate matching",
       with_polar_decoder({Parameter::integer("k", 1, 1706, "message bits, without the CRC"),
                           Parameter::integer("n", 1, 2 * max_sent_in_block + 1, "sent bits"),
                           Parameter::choice("link", {"uplink", "downlink"}, "UCI or DCI"),
                           list_size_parameter("8")}),
       {"nr-polar(k=40, n=100)", "nr-polar(12, 208, list=4, precision=int8)",
        "nr-polar(5, 108, link=downlink)", "nr-polar(361, 1089, list=2)"}},
      make_nr_polar);
}

}  // namespace fecsim
