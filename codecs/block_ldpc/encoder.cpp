#include "fecsim/codecs/block_ldpc/encoder.hpp"

#include <algorithm>
#include <bit>

namespace fecsim {
namespace {

constexpr unsigned block_parity_bit = 16 * max_block_errors;

std::vector<std::uint32_t> message_columns(const BlockCode& code) {
  std::vector<std::uint32_t> columns;
  columns.reserve(code.message_positions.size());
  for (const std::uint32_t position : code.message_positions)
    columns.push_back(code.columns[position]);
  return columns;
}

std::uint64_t packed_column(const BlockStructure::Values& values) {
  return values[0] | std::uint64_t{values[1]} << 16 | std::uint64_t{values[2]} << 32 |
         std::uint64_t{1} << block_parity_bit;
}

}  // namespace

BlockEncoder::BlockEncoder(const BlockCode& code)
    : code_(code), message_layout_(message_columns(code)), word_layout_(code.columns) {
  const auto& values = code.structure.values;
  for (std::size_t first = 0; first < values.size(); first += 8) {
    const std::size_t table = byte_sums_.size();
    byte_sums_.push_back(0);
    for (unsigned byte = 1; byte < 256; ++byte) {
      const std::size_t position = first + 7 - std::countr_zero(byte);
      byte_sums_.push_back(byte_sums_[table + (byte & (byte - 1))] ^
                           (position < values.size() ? packed_column(values[position]) : 0));
    }
  }
}

void BlockEncoder::add_block(std::uint32_t x, Word full_word, Word syndrome) const {
  const BlockStructure& structure = code_.structure;
  const BlockOptions& options = structure.options;
  const std::uint32_t length = options.block_length();
  std::uint64_t sum = 0;
  const std::uint64_t* table = byte_sums_.data();
  for (std::uint32_t first = 0; first < length; first += limb_bits) {
    const unsigned count = std::min(limb_bits, length - first);
    Limb bits = full_word.bits(x * length + first, count) << (limb_bits - count);
    for (unsigned done = 0; done < count; done += 8, bits <<= 8, table += 256)
      sum ^= table[bits >> 56];
  }
  if (sum == 0) return;
  const std::uint64_t odd = sum >> block_parity_bit;
  const BlockStructure::Block& block = structure.blocks[x];
  if (options.bch_detection) {
    syndrome.add_bits(structure.correction_bits(), structure.bch_detection_bits(),
                      block.detection & -odd);
  } else {
    full_word.add_bits(x * length + length - 1, 1, odd);
    sum ^= packed_column(structure.values.back()) & -odd;
  }
  for (unsigned j = 0; j < options.t; ++j) {
    syndrome.add_bits(block.rows[j] * options.m, options.m, static_cast<Element>(sum >> 16 * j));
  }
}

void BlockEncoder::encode(const Words& messages, Words& words) const {
  Words full_word;
  Words syndrome;
  for (std::size_t i = 0; i < messages.size(); ++i) {
    full_word.reset(1, code_.structure.length());
    syndrome.reset(1, code_.solver.syndrome_bits());
    message_layout_.place(messages[i], full_word[0]);
    for (std::uint32_t x = 0; x < code_.structure.blocks.size(); ++x)
      add_block(x, full_word[0], syndrome[0]);
    code_.solver.solve(syndrome[0], full_word[0]);
    word_layout_.extract(full_word[0], words[i]);
  }
}

}  // namespace fecsim
