#include "fecsim/codecs/ldpc/bit_flipping.hpp"

#include "fecsim/codecs/algebra/linear_codec.hpp"
#include "fecsim/codecs/algebra/sparse_sum.hpp"

namespace fecsim {
namespace {

class MajorityLogic final : public SparseDecoder {
 public:
  explicit MajorityLogic(const TannerGraph& graph)
      : graph_(graph), syndrome_(graph.rows.size()), votes_(graph.columns.size()) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    for (std::size_t word = 0; word < received.size(); ++word) {
      for (const SparseSymbol one : received[word]) syndrome_.add(graph_.columns[one.position]);
      vote(result.corrections);
      const SparseWord flips = result.corrections.open_word();
      for (const SparseSymbol flip : flips) syndrome_.add(graph_.columns[flip.position]);
      result.verdicts.statuses[word] = status_of(syndrome_.take().empty(), flips.size());
      result.corrections.end_word();
    }
  }

 private:
  void vote(SparseWords& flips) {
    const SparseWord unsatisfied = syndrome_.peek();
    for (const SparseSymbol check : unsatisfied) {
      for (const SparseSymbol bit : graph_.rows[check.position]) {
        if (++votes_[bit.position] == graph_.columns[bit.position].size() / 2 + 1) flips.add(bit);
      }
    }
    for (const SparseSymbol check : unsatisfied) {
      for (const SparseSymbol bit : graph_.rows[check.position]) votes_[bit.position] = 0;
    }
  }

  const TannerGraph& graph_;
  SparseSum syndrome_;
  std::vector<std::uint32_t> votes_;  // by bit; all zero between words
};

}  // namespace

std::unique_ptr<SparseDecoder> make_majority_decoder(const TannerGraph& graph) {
  return std::make_unique<MajorityLogic>(graph);
}

}  // namespace fecsim
