#include "fecsim/codecs/soft/ordered_statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

/// Adds `term` to each word from `first` on that has this bit set.
void add_where_set(Words& words, std::size_t first, std::uint32_t bit, std::span<const Limb> term) {
  const std::span<Limb> limbs = words.limbs().subspan(first * term.size());
  const unsigned shift = ~bit % limb_bits;
  if (term.size() == 1) {
    const Limb only = term[0];
    for (Limb& limb : limbs) limb ^= only & -(limb >> shift & 1);
    return;
  }
  for (std::size_t word = 0; word < limbs.size(); word += term.size()) {
    const Limb is_set = -(limbs[word + bit / limb_bits] >> shift & 1);
    for (std::size_t i = 0; i < term.size(); ++i) limbs[word + i] ^= term[i] & is_set;
  }
}

/// The first one from `bit` on, or the size of the word.
std::uint32_t next_one(ConstWord word, std::uint32_t bit) {
  while (bit < word.size() && word[bit] == 0) ++bit;
  return bit;
}

/// A received word on its most reliable basis. The other positions are its "checks". Both lists run
/// from the least reliable up.
class ReliableBasis {
 public:
  ReliableBasis(const CodeInfo& code, const CodeBasis& matrices)
      : code_(code), matrices_(matrices) {}

  // The first independent columns of H from one end leave out just those of G from the other.
  void find(ConstWord received, std::span<const Llr> llrs) {
    sort_by_reliability(llrs, keys_, order_);
    flips.reset(code_.k + 1, code_.n - code_.k);
    3 * code_.k < code_.n ? reduce_generator(received) : reduce_checks(received);
  }

  std::vector<std::uint32_t> basis, checks;
  /// The checks that each position of the basis flips, and last those that are wrong without any.
  Words flips;

 private:
  /// Gauss-Jordan on the first n columns, which leaves the others in terms of the pivots.
  void eliminate(std::vector<std::uint32_t>& pivots, std::vector<std::uint32_t>& others) {
    const std::uint32_t num_rows = columns_[0].size();
    pivots.clear();
    others.clear();
    other_columns_.clear();
    for (std::uint32_t column = 0; column < code_.n; ++column) {
      const auto row = static_cast<std::uint32_t>(pivots.size());
      const std::uint32_t found = next_one(columns_[column], row);
      (found < num_rows ? pivots : others).push_back(order_[column]);
      if (found == num_rows) {
        other_columns_.push_back(column);
        continue;
      }
      term_.reset(1, num_rows);
      term_[0].add(row, 1);
      if (found != row) add_where_set(columns_, column, found, term_.limbs());
      add_word(columns_[column], term_[0]);
      add_where_set(columns_, column + 1, row, term_.limbs());
      checkpoint(columns_.limbs().size());
    }
  }

  void take_columns(const Words& all) {
    columns_.reset(code_.n + 1, all[0].size());
    for (std::uint32_t i = 0; i < code_.n; ++i) add_word(all[order_[i]], columns_[i]);
  }

  void reduce_checks(ConstWord received) {
    const Words& all = matrices_.check_columns();
    take_columns(all);
    for_each_one(received, [&](std::uint32_t bit) { add_word(all[bit], columns_[code_.n]); });
    eliminate(checks, basis);
    other_columns_.push_back(code_.n);
    for (std::uint32_t i = 0; i <= code_.k; ++i) add_word(columns_[other_columns_[i]], flips[i]);
  }

  void reduce_generator(ConstWord received) {
    std::ranges::reverse(order_);
    take_columns(matrices_.generator_columns());
    eliminate(basis, checks);
    const Word decisions = columns_[code_.n];
    for (std::uint32_t i = 0; i < code_.k; ++i) decisions.add(i, received[basis[i]]);
    for (std::size_t i = 0, check = checks.size(); check-- > 0; ++i) {
      const ConstWord column = columns_[other_columns_[i]];
      for_each_one(column, [&](std::uint32_t row) { flips[code_.k - 1 - row].add(check, 1); });
      flips[code_.k].add(check, dot_product(column, decisions) ^ received[checks[i]]);
    }
    std::ranges::reverse(basis);
    std::ranges::reverse(checks);
  }

  const CodeInfo& code_;
  const CodeBasis& matrices_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint32_t> order_, other_columns_;
  Words columns_, term_;
};

/// It leaves out only candidates whose flips alone cost more than the best so far.
class OrderedStatistics final : public Decoder {
 public:
  OrderedStatistics(const CodeInfo& code, const CodeBasis& matrices, std::uint32_t order)
      : code_(code),
        matrices_(matrices),
        order_(order),
        num_limbs_(limbs_for(code.n - code.k)),
        frame_(code, matrices),
        num_dearest_(std::min(code.n - code.k, 16U)),
        sizes_(code.k + 1, HUGE_VAL),
        dearest_flips_(code.k),
        byte_costs_(num_limbs_ * 8 * 256),
        wrong_checks_(order + 2, code.n - code.k),
        chosen_(order) {}

  void decode(WordBatch& batch) override {
    const std::span<const Llr> llrs = llrs_of(batch, 1, storage_);
    for (std::size_t word = 0; word < batch.words.size(); ++word) {
      codeword_.reset(1, code_.n);
      add_word(batch.words[word], codeword_[0]);
      if (code_.k < code_.n) mend(llrs.subspan(word * code_.n, code_.n));
      accept_codeword(codeword_[0], batch, word);
      if (!code_.systematic) matrices_.add_message(codeword_[0], batch.messages[word]);
    }
  }

 private:
  void mend(std::span<const Llr> llrs) {
    frame_.find(codeword_[0], llrs);
    tabulate_costs(llrs);
    const Word wrong = wrong_checks_[0];
    std::ranges::copy(frame_.flips[code_.k].limbs(), wrong.limbs().begin());
    best_.clear();
    least_cost_ = cost_of_checks(wrong.limbs().data(), wrong_checks_[order_ + 1].limbs().data());
    for (num_flips_ = 1; num_flips_ <= order_; ++num_flips_) try_flips(0, 0, 0);
    for (const std::uint32_t flip : best_) {
      codeword_[0].add(frame_.basis[flip], 1);
      add_word(frame_.flips[flip], wrong);
    }
    for_each_one(wrong, [&](std::uint32_t check) { codeword_[0].add(frame_.checks[check], 1); });
  }

  void tabulate_costs(std::span<const Llr> llrs) {
    const auto num_checks = static_cast<std::int64_t>(frame_.checks.size());
    // For the byte whose lowest bit is this check.
    const auto tabulate = [&](std::int64_t check, double* costs) {
      for (unsigned bit = 1; bit < 256; bit *= 2, --check) {
        const double size =
            check >= 0 && check < num_checks ? std::abs(llrs[frame_.checks[check]].value) : 0;
        for (unsigned low = 0; low < bit; ++low) costs[bit + low] = costs[low] + size;
      }
    };
    for (std::int64_t byte = 0; byte * 8 < num_checks; ++byte)
      tabulate(byte * 8 + 7, &byte_costs_[byte * 256]);
    tabulate(num_checks - 1, dearest_costs_.data());
    tabulate(num_checks - 9, &dearest_costs_[256]);
    for (std::uint32_t i = 0; i < code_.k; ++i) {
      sizes_[i] = std::abs(llrs[frame_.basis[i]].value);
      dearest_flips_[i] = dearest_of(frame_.flips[i]);
    }
  }

  /// Of the checks in a + b.
  double cost_of_checks(const Limb* a, const Limb* b) const {
    double cost = 0;
    for (std::size_t byte = 0; byte * 8 < frame_.checks.size(); ++byte)
      cost += byte_costs_[byte * 256 + ((a[byte / 8] ^ b[byte / 8]) >> (56 - byte % 8 * 8) & 0xFF)];
    return cost;
  }

  /// The dearest checks alone rule out nearly every candidate.
  std::uint32_t dearest_of(ConstWord checks) const {
    return checks.bits(checks.size() - num_dearest_, num_dearest_);
  }

  /// Chooses flip number `depth`, from `first` on.
  void try_flips(std::uint32_t depth, std::uint32_t first, double cost) {
    const std::uint32_t left = num_flips_ - depth;
    if (left == 1) return try_last_flips(depth, first, cost);
    const Limb* wrong = wrong_checks_[depth].limbs().data();
    Limb* next = wrong_checks_[depth + 1].limbs().data();
    const Limb* flips = frame_.flips.limbs().data();
    std::uint32_t i = first;
    for (; i + left <= code_.k && cost + left * sizes_[i] < least_cost_; ++i) {
      chosen_[depth] = i;
      for (std::size_t j = 0; j < num_limbs_; ++j) next[j] = wrong[j] ^ flips[i * num_limbs_ + j];
      left == 2 ? try_last_flips(depth + 1, i + 1, cost + sizes_[i])
                : try_flips(depth + 1, i + 1, cost + sizes_[i]);
    }
    if (left == 2) checkpoint(std::uint64_t{i - first} * code_.k);
  }

  void try_last_flips(std::uint32_t depth, std::uint32_t first, double cost) {
    const ConstWord wrong = wrong_checks_[depth];
    const std::uint32_t dearest = dearest_of(wrong);
    const double* sizes = sizes_.data();
    const double* low_costs = dearest_costs_.data();
    const double* high_costs = low_costs + 256;
    const std::uint32_t* flips = dearest_flips_.data();
    double room = least_cost_ - cost;
    for (std::uint32_t i = first; sizes[i] < room; ++i) {
      const std::uint32_t some = dearest ^ flips[i];
      if (sizes[i] + low_costs[some & 0xFF] + high_costs[some >> 8] >= room) continue;
      const double total =
          cost + sizes[i] + cost_of_checks(wrong.limbs().data(), frame_.flips[i].limbs().data());
      if (total >= least_cost_) continue;
      least_cost_ = total;
      room = total - cost;
      best_.assign(chosen_.begin(), chosen_.begin() + depth);
      best_.push_back(i);
    }
  }

  const CodeInfo& code_;
  const CodeBasis& matrices_;
  std::uint32_t order_;
  std::size_t num_limbs_;
  ReliableBasis frame_;
  unsigned num_dearest_;
  std::vector<double> sizes_;  // of the basis, and an infinite one to end on
  std::vector<std::uint32_t> dearest_flips_;
  std::array<double, 512> dearest_costs_{};
  std::vector<double> byte_costs_;  // by byte of the checks, and its value
  Words wrong_checks_;              // by depth; the last stays zero
  std::vector<std::uint32_t> chosen_, best_;
  std::uint32_t num_flips_ = 0;
  double least_cost_ = 0;
  Words codeword_;
  std::vector<Llr> storage_;
};

}  // namespace

std::unique_ptr<Decoder> make_osd_decoder(const CodeInfo& code, const CodeBasis& basis,
                                          std::uint32_t order) {
  return std::make_unique<OrderedStatistics>(code, basis, order);
}

}  // namespace fecsim
