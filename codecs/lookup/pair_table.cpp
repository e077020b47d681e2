#include "fecsim/codecs/lookup/pair_table.hpp"

#include "fecsim/codecs/linear/column_sums.hpp"

namespace fecsim {

class PairTable::Sparse final : public SparseDecoder {
 public:
  explicit Sparse(const PairTable& table) : table_(table) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    syndromes_.compute(received, table_.checks_.columns());
    const std::size_t count = received.size();
    const Entry* entries = table_.entries_.data();
    Status* statuses = result.verdicts.statuses.data();
    auto corrections = result.corrections.writer(count, 2 * count);
    // As one integer, an entry stays in one register.
    syndromes_.for_each(
        count,
        [=](std::uint32_t syndrome) { return std::bit_cast<std::uint32_t>(entries[syndrome]); },
        [&](std::size_t word, std::uint32_t bytes) {
          const auto entry = std::bit_cast<Entry>(bytes);
          corrections.add_some(entry.count, entry.first, entry.second);
          corrections.end_word();
          statuses[word] = entry.status;
        });
    result.corrections.commit(corrections);
  }

 private:
  const PairTable& table_;
  ColumnSums<std::uint32_t> syndromes_;
};

PairTable::PairTable(const ShortChecks& checks, std::uint32_t radius)
    : checks_(checks), entries_(std::size_t{1} << checks.check_bits()) {
  const std::span<const std::uint32_t> columns = checks.columns();
  entries_[0].status = Status::clean;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto position = static_cast<std::uint8_t>(i);
    if (radius >= 1) entries_[columns[i]] = {1, Status::corrected, position};
    for (std::uint8_t before = 0; radius >= 2 && before < position; ++before) {
      entries_[columns[i] ^ columns[before]] = {2, Status::corrected, before, position};
    }
  }
}

std::unique_ptr<SparseDecoder> PairTable::make_sparse_decoder() const {
  return std::make_unique<Sparse>(*this);
}

std::unique_ptr<Decoder> PairTable::make_decoder(std::unique_ptr<Decoder> for_erasures) const {
  const auto correct = [entries = entries_.data()](Word word, std::uint32_t syndrome) {
    const Entry entry = entries[syndrome];
    word.add_bits(entry.first, 1, entry.count > 0 ? 1 : 0);
    word.add_bits(entry.second, 1, entry.count > 1 ? 1 : 0);
    return entry.status;
  };
  return checks_.make_decoder(correct, std::move(for_erasures));
}

}  // namespace fecsim
