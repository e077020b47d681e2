#include "fecsim/codecs/matrices/code_matrices.hpp"

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr double max_generator_bits = 0x1p34;
constexpr double max_dense_bits = 0x1p28;
constexpr std::uint64_t max_ones = 1 << 25;

double generator_bits(const CodeInfo& code) {
  return 1.0 * code.message_bits() * code.frame_bits();
}

/// Calls visit(i, row i), where the row is seen as bits.
template <typename Visit>
void for_each_generator_row(const Codec& codec, const Visit& visit) {
  const CodeInfo& code = codec.info();
  // A matrix encoder is fastest on 512 words, and a composition on as few as stay in the cache.
  const std::uint32_t batch = code.parts == 0 && code.frame_bits() <= 1U << 18 ? 512 : 64;
  Words messages;
  Words words;
  for (std::uint32_t first = 0; first < code.message_bits(); first += batch) {
    const std::uint32_t count = std::min(batch, code.message_bits() - first);
    messages.reset(count, code.k, code.symbol_bits);
    words.reset(count, code.n, code.symbol_bits);
    for (std::uint32_t i = 0; i < count; ++i) messages[i].add_bits(first + i, 1, 1);
    codec.encode(messages, words);
    for (std::uint32_t i = 0; i < count; ++i) {
      visit(first + i, ConstWord(words[i].limbs().data(), code.frame_bits(), 1));
    }
  }
}

std::uint64_t count_ones(std::span<const Limb> limbs) {
  std::uint64_t ones = 0;
  for (const Limb limb : limbs) ones += limb != 0 ? std::popcount(limb) : 0;
  return ones;
}

Words systematic_checks(const Codec& codec) {
  const CodeInfo& code = codec.info();
  const auto place_of = [&](std::uint32_t bit) {
    return code.message_position(bit / code.symbol_bits) * code.symbol_bits +
           bit % code.symbol_bits;
  };
  constexpr std::uint32_t in_message = ~std::uint32_t{0};
  std::vector<std::uint32_t> row_of(code.frame_bits());
  for (std::uint32_t bit = 0; bit < code.message_bits(); ++bit) row_of[place_of(bit)] = in_message;
  Words checks(code.frame_bits() - code.message_bits(), code.frame_bits());
  for (std::uint32_t place = 0, row = 0; place < code.frame_bits(); ++place) {
    if (row_of[place] != in_message) checks[row_of[place] = row++].add(place, 1);
  }
  for_each_generator_row(codec, [&](std::uint32_t bit, ConstWord word) {
    for_each_one(word, [&](std::uint32_t place) {
      if (row_of[place] != in_message) checks[row_of[place]].add(place_of(bit), 1);
    });
  });
  return checks;
}

}  // namespace

bool has_generator(const CodeInfo& code) {
  return code.codeword_independent && code.alphabet.is_bits() &&
         generator_bits(code) <= max_generator_bits;
}

std::optional<std::uint64_t> count_generator_ones(const Codec& codec) {
  if (!has_generator(codec.info())) return std::nullopt;
  std::uint64_t ones = 0;
  for_each_generator_row(codec, [&](auto, ConstWord row) { ones += count_ones(row.limbs()); });
  return ones;
}

std::optional<SparseWords> generator_matrix(const Codec& codec) {
  if (count_generator_ones(codec).value_or(UINT64_MAX) > max_ones) return std::nullopt;
  SparseWords rows;
  for_each_generator_row(codec, [&](auto, ConstWord row) {
    for_each_one(row, [&](std::uint32_t place) { rows.add({place}); });
    rows.end_word();
  });
  return rows;
}

std::optional<Words> independent_checks(const Codec& codec) {
  const CodeInfo& code = codec.info();
  const double check_bits = 1.0 * (code.frame_bits() - code.message_bits()) * code.frame_bits();
  if (!has_generator(code) || check_bits > max_dense_bits) return std::nullopt;
  if (code.systematic) return systematic_checks(codec);
  if (generator_bits(code) > max_dense_bits / 4) return std::nullopt;
  Words generator(code.message_bits(), code.frame_bits());
  for_each_generator_row(codec, [&](auto i, ConstWord row) { add_word(row, generator[i]); });
  return null_space(std::move(generator), code.frame_bits());
}

std::optional<SparseWords> check_matrix(const Codec& codec) {
  if (auto own = codec.check_matrix()) return own;
  auto checks = independent_checks(codec);
  if (!checks || count_ones(checks->limbs()) > max_ones) return std::nullopt;
  return to_sparse(*checks);
}

}  // namespace fecsim
