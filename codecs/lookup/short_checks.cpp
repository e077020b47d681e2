#include "fecsim/codecs/lookup/short_checks.hpp"

#include "fecsim/codecs/algebra/bit_matrix.hpp"

namespace fecsim {

ShortChecks::ShortChecks(std::vector<std::uint32_t> message_columns, unsigned check_bits)
    : columns_(std::move(message_columns)),
      rows_(check_bits, columns_.size() + check_bits),
      check_bytes_((check_bits + 7) / 8) {
  for (unsigned bit = check_bits; bit-- > 0;) columns_.push_back(1U << bit);
  for (unsigned bit = 0; bit < check_bits; ++bit) {
    for (std::size_t i = 0; i < columns_.size(); ++i) rows_[bit].add(i, columns_[i] >> bit & 1);
  }
  // A batch of longer words has too few to fill the lanes.
  if (columns_.size() <= 1U << 15) fill_tables();
}

void ShortChecks::fill_tables() {
  tables_.resize(limbs_for(columns_.size()) * check_bytes_ * sizeof(Limb));
  for (std::size_t position = 0; position < columns_.size(); ++position) {
    const std::size_t bit = limb_bits - 1 - position % limb_bits;
    for (std::size_t byte = 0; byte < check_bytes_; ++byte) {
      ByteTable& table =
          tables_[(position / limb_bits * check_bytes_ + byte) * sizeof(Limb) + bit / 8];
      for (std::size_t nibble = 0; nibble < 16; ++nibble) {
        if ((nibble >> bit % 4 & 1) != 0)
          table.sums[bit / 4 % 2 * 16 + nibble] ^= columns_[position] >> 8 * byte;
      }
    }
  }
}

std::uint64_t ShortChecks::sum_group(const Words& words, std::size_t first, Sums& sums) const {
  const std::size_t count = std::min(group_size, words.size() - first);
  if (!tables_.empty() && (count == group_size || count * check_bits() > 256))
    return sum_by_tables(words[first], count, sums);
  std::uint64_t hit = 0;
  for (std::size_t i = 0; i < count; ++i) {
    sums[i] = 0;
    for (unsigned bit = 0; bit < check_bits(); ++bit)
      sums[i] |= std::uint32_t{dot_product(words[first + i], rows_[bit])} << bit;
    hit |= std::uint64_t{sums[i] != 0} << i;
  }
  return hit;
}

void ShortChecks::encode(const Words& messages, Words& words) const {
  if (messages.empty()) return;
  const std::size_t k = messages[0].size();
  const std::size_t message_limbs = limbs_for(k);
  const std::size_t word_limbs = words[0].limbs().size();
  const Limb* from = messages[0].limbs().data();
  Limb* const limbs = words.limbs().data();
  if (message_limbs == word_limbs) {
    std::copy_n(from, messages.size() * word_limbs, limbs);
  } else {
    for (std::size_t i = 0, count = messages.size(); i < count; ++i)
      std::copy_n(from + i * message_limbs, message_limbs, limbs + i * word_limbs);
  }
  if (rows_.empty()) return;
  const std::size_t end = k % limb_bits + check_bits();
  Sums checks;
  for (std::size_t first = 0; first < messages.size(); first += group_size) {
    sum_group(messages, first, checks);
    const std::size_t count = std::min(group_size, messages.size() - first);
    Limb* last = limbs + first * word_limbs + word_limbs - 1;
    for (std::size_t i = 0; i < count; ++i)
      last[i * word_limbs] |= Limb{checks[i]} << -end % limb_bits;
    for (std::size_t i = 0; end > limb_bits && i < count; ++i)
      (last - 1)[i * word_limbs] |= checks[i] >> (end - limb_bits);
  }
}

}  // namespace fecsim
