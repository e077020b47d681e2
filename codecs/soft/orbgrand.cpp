#include "fecsim/codecs/soft/orbgrand.hpp"

#include <algorithm>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

class Orbgrand final : public Decoder {
 public:
  Orbgrand(const CodeInfo& code, const CodeBasis& basis, std::uint32_t max_queries)
      : code_(code),
        basis_(basis),
        n_(code.n),
        max_queries_(max_queries),
        by_rank_(code.n + 1),
        ranks_(code.n) {}

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, 1, storage_);
    batch.verdicts.iterations.resize(batch.words.size());
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      guess_.reset(1, code_.n);
      add_word(batch.words[word], guess_[0]);
      queries_ = 1;
      if (is_codeword() || search(llrs.subspan(word * code_.n, code_.n)))
        accept_codeword(guess_[0], batch, word);
      batch.verdicts.iterations[word] =
          static_cast<std::uint32_t>(std::min(queries_, max_queries_));
      if (!code_.systematic) basis_.add_message(guess_[0], batch.messages[word]);
    }
  }

 private:
  /// Queries look at up to 64 sums of checks, and only a guess that passes those meets them all.
  static Limb digest(ConstWord syndrome) {
    Limb sum = 0;
    for (const Limb limb : syndrome.limbs()) sum ^= limb;
    return sum;
  }

  bool is_codeword() {
    syndrome_.reset(1, code_.n - code_.k);
    for_each_one(guess_[0],
                 [&](std::uint32_t bit) { add_word(basis_.check_columns()[bit], syndrome_[0]); });
    return first_one(syndrome_[0]) == code_.n - code_.k;
  }

  bool search(std::span<const Llr> llrs) {
    sort_by_reliability(llrs, keys_, positions_);
    for (std::uint32_t i = 0; i < code_.n; ++i)
      by_rank_[i + 1] = digest(basis_.check_columns()[positions_[i]]);
    const Limb syndrome = digest(syndrome_[0]);
    for (std::int64_t sum = 1; queries_ < max_queries_; ++sum) {
      for (size_ = 1; size_ <= n_ && size_ * (size_ + 1) / 2 <= sum; ++size_) {
        if (try_sets(size_, 1, sum, syndrome)) return true;
      }
    }
    return false;
  }

  /// Completes the set with `left` rising ranks from `least` on that add up to `sum`.
  bool try_sets(std::int64_t left, std::int64_t least, std::int64_t sum, Limb syndrome) {
    if (queries_ >= max_queries_) return false;
    const Limb* columns = by_rank_.data();
    if (left == 1) {
      if (sum > n_) return false;
      ++queries_;
      ranks_[0] = sum;
      return columns[sum] == syndrome && confirm();
    }
    const std::int64_t most_of_rest = (left - 1) * n_ - (left - 1) * (left - 2) / 2;
    const std::int64_t first = std::max(least, sum - most_of_rest);
    std::int64_t end = (sum - left * (left - 1) / 2) / left + 1;
    if (left > 2) {
      for (std::int64_t rank = first; rank < end; ++rank) {
        ranks_[left - 1] = rank;
        if (try_sets(left - 1, rank + 1, sum - rank, syndrome ^ columns[rank])) return true;
      }
      if (left == 4) checkpoint(sum * sum);
      return false;
    }
    end = std::clamp(end, first, first + max_queries_ - queries_);
    for (std::int64_t rank = first; rank < end; ++rank) {
      if ((columns[rank] ^ columns[sum - rank]) != syndrome) continue;
      ranks_[1] = rank;
      ranks_[0] = sum - rank;
      if (!confirm()) continue;
      queries_ += rank - first + 1;
      return true;
    }
    queries_ += end - first;
    return false;
  }

  /// Flips the set if that gives a codeword.
  bool confirm() {
    const auto flip = [this] {
      for (std::int64_t i = 0; i < size_; ++i) guess_[0].add(positions_[ranks_[i] - 1], 1);
    };
    flip();
    if (is_codeword()) return true;
    flip();
    return false;
  }

  const CodeInfo& code_;
  const CodeBasis& basis_;
  const std::int64_t n_, max_queries_;
  std::int64_t queries_ = 0;
  std::int64_t size_ = 0;  // of the sets that are being tried
  std::vector<Limb> by_rank_;
  std::vector<std::int64_t> ranks_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint32_t> positions_;
  Words guess_, syndrome_;
  std::vector<Llr> storage_;
};

}  // namespace

std::unique_ptr<Decoder> make_orbgrand_decoder(const CodeInfo& code, const CodeBasis& basis,
                                               std::uint32_t max_queries) {
  return std::make_unique<Orbgrand>(code, basis, max_queries);
}

}  // namespace fecsim
