#include "fecsim/codecs/soft/code_basis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/matrices/standard_form.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

Words encode_unit_messages(const Codec& codec) {
  const CodeInfo& code = codec.info();
  Words messages(code.k, code.k);
  for (std::uint32_t i = 0; i < code.k; ++i) messages[i].add(i, 1);
  return codewords_of(codec, messages);
}

Words columns_of(const Words& rows, std::uint32_t n) {
  Words columns(n, rows.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row)
    for_each_one(rows[row], [&](std::uint32_t column) { columns[column].add(row, 1); });
  return columns;
}

}  // namespace

CodeBasis::CodeBasis(const Codec& codec, const std::string& user) {
  const CodeInfo& code = codec.info();
  if (code.symbol_bits != 1) {
    throw InputError(fmt::format("{} needs a binary code, and this one has symbols of {} bits",
                                 user, code.symbol_bits));
  }
  if (code.n > max_length)
    throw InputError(fmt::format("{} takes n up to {}, not {}", user, max_length, code.n));
  const Words generator = encode_unit_messages(codec);
  // CodeInfo::codeword_independent also speaks of the own decoder, so many linear codes lack it.
  if (!find_linear_field(codec)) throw InputError(user + " needs a linear code");

  // Each row carries its message in front, through the elimination.
  Words rows(code.k, code.k + code.n);
  for (std::uint32_t i = 0; i < code.k; ++i) {
    rows[i].add(i, 1);
    add_bit_range(generator[i], 0, rows[i], code.k, code.n);
  }
  information_set_ = row_reduce(rows, code.k);
  if (information_set_.size() < code.k)
    throw InputError(user + " needs sent bits that tell all messages apart");
  messages_.reset(code.k, code.k);
  for (std::uint32_t i = 0; i < code.k; ++i) {
    information_set_[i] -= code.k;
    add_bit_range(rows[i], 0, messages_[i], 0, code.k);
  }
  generator_columns_ = columns_of(generator, code.n);
  check_columns_ = columns_of(null_space(generator, code.n), code.n);
}

void CodeBasis::add_message(ConstWord word, Word message) const {
  for (std::size_t i = 0; i < information_set_.size(); ++i) {
    if (word[information_set_[i]] != 0) add_word(messages_[i], message);
  }
}

CodeInfo describe_error_search(const CodeInfo& code) {
  return {.n = code.n,
          .k = code.k,
          .distance = code.distance,
          .codeword_independent = true,
          .takes_erasures = true,
          .takes_llrs = true,
          .ignores_flat_llrs = true,
          .systematic = code.systematic,
          .message_positions = code.message_positions,
          .transmission = code.transmission};
}

void sort_by_reliability(std::span<const Llr> llrs, std::vector<std::uint64_t>& keys,
                         std::vector<std::uint32_t>& positions) {
  keys.resize(llrs.size());
  // Floats without a sign are in the order of their bits.
  for (std::size_t i = 0; i < llrs.size(); ++i)
    keys[i] = std::uint64_t{std::bit_cast<std::uint32_t>(std::abs(llrs[i].value))} << 32 | i;
  std::ranges::sort(keys);
  positions.assign(keys.begin(), keys.end());
}

}  // namespace fecsim
