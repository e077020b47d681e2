#include "fecsim/codecs/lookup/column_codec.hpp"

#include "fecsim/codecs/linear/column_sums.hpp"

namespace fecsim {
namespace {

class SyndromeLookup final : public SparseDecoder {
 public:
  SyndromeLookup(std::span<const std::uint32_t> columns, std::span<const std::uint32_t> positions)
      : columns_(columns), positions_(positions) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    syndromes_.compute(received, columns_);
    const std::size_t count = received.size();
    const std::size_t n = columns_.size();
    const std::uint32_t* positions = positions_.data();
    Status* statuses = result.verdicts.statuses.data();
    auto corrections = result.corrections.writer(count, count);
    syndromes_.for_each(
        count, [=](std::uint32_t syndrome) { return std::pair(syndrome, positions[syndrome]); },
        [&](std::size_t word, std::pair<std::uint32_t, std::uint32_t> entry) {
          const auto [syndrome, position] = entry;
          corrections.add_if(position < n, position);
          corrections.end_word();
          statuses[word] = status_of((position < n) != (syndrome == 0), syndrome);
        });
    result.corrections.commit(corrections);
  }

 private:
  std::span<const std::uint32_t> columns_;
  std::span<const std::uint32_t> positions_;
  ColumnSums<std::uint32_t> syndromes_;
};

}  // namespace

ColumnCodec::ColumnCodec(std::vector<std::uint32_t> message_columns, unsigned check_bits,
                         std::uint32_t distance, std::vector<Fact> facts)
    : BinaryLinearCodec(bounded_distance_code(message_columns.size() + check_bits,
                                              message_columns.size(), distance,
                                              distance >= 3 ? 1 : 0)),
      checks_(std::move(message_columns), check_bits),
      positions_(std::size_t{1} << check_bits, info().n),
      facts_(std::move(facts)) {
  if (info().corrects == 0) return;
  for (std::uint32_t i = 0; i < info().n; ++i) positions_[checks_.columns()[i]] = i;
}

std::unique_ptr<Decoder> ColumnCodec::make_decoder() const {
  const auto correct = [positions = positions_.data()](Word word, std::uint32_t syndrome) {
    const std::uint32_t position = positions[syndrome];
    if (position < word.size()) word.add_bits(position, 1, 1);
    return position < word.size() ? Status::corrected : Status::failed;
  };
  return checks_.make_decoder(correct, BinaryLinearCodec::make_decoder());
}

std::unique_ptr<SparseDecoder> ColumnCodec::make_error_decoder() const {
  return std::make_unique<SyndromeLookup>(checks_.columns(), positions_);
}

}  // namespace fecsim
