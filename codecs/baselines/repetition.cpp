#include "fecsim/codecs/baselines/repetition.hpp"

#include <algorithm>

namespace fecsim {
namespace {

class MajorityVote final : public SparseDecoder {
 public:
  explicit MajorityVote(std::uint32_t n) : is_one_(n) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t word = 0; word < received.size(); ++word) {
      const SparseWord ones = received[word];
      const std::size_t zeros = is_one_.size() - ones.size();
      if (ones.size() < zeros) result.corrections.add(ones);
      if (ones.size() > zeros) add_zeros(ones, result.corrections);
      result.verdicts.statuses[word] =
          status_of(ones.size() != zeros, std::min(ones.size(), zeros));
      result.corrections.end_word();
    }
  }

 private:
  void add_zeros(SparseWord ones, SparseWords& corrections) {
    std::fill(is_one_.begin(), is_one_.end(), false);
    for (const SparseSymbol one : ones) is_one_[one.position] = true;
    for (std::uint32_t position = 0; position < is_one_.size(); ++position) {
      if (!is_one_[position]) corrections.add({position});
    }
  }

  std::vector<bool> is_one_;
};

}  // namespace

void Repetition::encode(const Words& messages, Words& words) const {
  for (std::size_t i = 0; i < messages.size(); ++i) {
    const auto limbs = words[i].limbs();
    std::fill(limbs.begin(), limbs.end(), -Limb{messages[i][0]});
  }
  words.clear_padding();
}

std::unique_ptr<SparseDecoder> Repetition::make_error_decoder() const {
  return std::make_unique<MajorityVote>(info().n);
}

}  // namespace fecsim
