#include <fmt/format.h>

#include <array>
#include <bit>

#include "fecsim/codecs/ldpc/framed_codec.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/registry.hpp"

// CCSDS 131.0-B, section 7.
namespace fecsim {
namespace {

/// A block of the rate-4/5 matrix: the sum of the permutations from `first` to `last`, where 0 is
/// the identity.
struct Ar4jaBlock {
  std::uint32_t row, column;
  unsigned first = 0, last = 0;
};

constexpr std::array<Ar4jaBlock, 22> ar4ja_blocks{
    {{0, 8},        {0, 10, 0, 1},  {1, 0, 21, 23}, {1, 1},         {1, 2, 15, 17}, {1, 3},
     {1, 4, 9, 11}, {1, 5},         {1, 6},         {1, 7},         {1, 9},         {1, 10, 2, 4},
     {2, 0},        {2, 1, 24, 26}, {2, 2},         {2, 3, 18, 20}, {2, 4},         {2, 5, 12, 14},
     {2, 6},        {2, 7, 5, 6},   {2, 9, 7, 8},   {2, 10}}};

// 7.4.2: the lower rates take the last block columns. Each permutation is four circulants of size M
// / 4.
Framing frame_ar4ja(std::uint32_t k, std::uint32_t num_columns) {
  const std::uint32_t m = k / (num_columns - 3);
  const std::uint32_t first_column = 11 - num_columns;
  const auto table = standard_rows("ccsds/ar4ja.txt");
  std::vector<Framing::Circulant> circulants;
  for (const auto [row, column, first, last] : ar4ja_blocks) {
    for (unsigned permutation = first; column >= first_column && permutation <= last;
         ++permutation) {
      for (std::uint32_t j = 0; j < 4; ++j) {
        const auto entry = [&, line = 4 * permutation + j](std::size_t i) {
          return line < 4 ? 0 : static_cast<std::uint32_t>(table[line - 4][i]);
        };
        circulants.push_back({4 * row + j, 4 * (column - first_column) + (entry(1) + j) % 4,
                              entry(3 + std::countr_zero(m / 128))});
      }
    }
  }
  Framing framing;
  framing.lift(std::move(circulants), m / 4);
  framing.send_columns(0, framing.num_columns - m);
  return framing;
}

std::shared_ptr<const Codec> make_ar4ja(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  if (k != 1024 && k != 4096 && k != 16384) throw InputError("k must be 1024, 4096 or 16384");
  const std::string& rate = arguments.text("rate");
  const std::uint32_t columns = rate == "1/2" ? 5 : rate == "2/3" ? 7 : 11;
  return make_framed_ldpc({FramedCode::cached(fmt::format("ar4ja {} {}", k, rate),
                                              [&] { return frame_ar4ja(k, columns); }),
                           read_ldpc_settings(arguments)},
                          arguments);
}

// 7.3: 18 zeros that are not sent come before the message, and two that are sent end the frame.
Framing frame_c2() {
  constexpr std::uint32_t size = 511;
  constexpr std::uint32_t shortened = 18;
  std::vector<Framing::Circulant> circulants;
  for (const auto& row : standard_rows("ccsds/c2.txt")) {
    for (const std::int64_t shift : {row[2], row[3]})
      circulants.push_back({static_cast<std::uint32_t>(row[0]), static_cast<std::uint32_t>(row[1]),
                            static_cast<std::uint32_t>(shift)});
  }
  Framing framing;
  framing.lift(std::move(circulants), size);
  for (std::uint32_t column = 0; column < shortened; ++column) framing.zeros.push_back(column);
  framing.zeros.insert(framing.zeros.end(), {framing.num_columns, framing.num_columns + 1});
  framing.send_columns(shortened, framing.num_columns += 2);
  // H leaves the sign of each parity block open. The standard's generator fixes their weights'
  // parities so.
  SparseWords rows = framing.rows;
  for (const auto& blocks :
       {std::vector<std::uint32_t>{5, 6, 8, 9, 10, 13, 14}, {4, 5, 7, 9, 10, 11, 12, 13, 15}}) {
    for (const std::uint32_t block : blocks) {
      for (std::uint32_t i = 0; i < size; ++i) rows.add({block * size + i});
    }
    rows.end_word();
  }
  framing.encoder_rows = std::move(rows);
  return framing;
}

}  // namespace

void register_ccsds_ldpc(Registry& registry) {
  registry.add_codec(
      {"ar4ja",
       "deep-space LDPC codes; those of CCSDS 131.0-B",
       with_ldpc_decoders(
           {Parameter::integer("k", 1024, 16384, "1024, 4096 or 16384 bits"),
            Parameter::choice("rate", {"1/2", "2/3", "4/5"}, "k / n").always_shown()},
           LdpcDefault::sum_product),
       {"ar4ja(k=1024, rate=4/5, precision=int8, iterations=8)"}},
      make_ar4ja);
  registry.add_codec(
      {"ccsds-c2",
       "the near-Earth LDPC code; (8160,7136), of CCSDS 131.0-B",
       with_ldpc_decoders({}, LdpcDefault::sum_product),
       {"ccsds-c2(scale=0.75, precision=int8, iterations=4)"}},
      [](Arguments& arguments) {
        return make_framed_ldpc(
            {FramedCode::cached("ccsds-c2", frame_c2), read_ldpc_settings(arguments)}, arguments);
      });
}

}  // namespace fecsim
