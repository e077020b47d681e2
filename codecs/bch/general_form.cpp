#include "fecsim/codecs/bch/general_form.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "fecsim/codecs/bch/sliced_berlekamp.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/core/checkpoint.hpp"

namespace fecsim {
namespace {

constexpr std::size_t max_table_bytes = std::size_t{32} << 20;

}  // namespace

class BchGeneralForm::Worker final : public SparseDecoder {
 public:
  explicit Worker(const BchGeneralForm& tables)
      : tables_(tables),
        design_(tables.design_),
        solver_(make_solver(design_.solver, design_.field, true)),
        odd_syndromes_((design_.t / Block().size() + 1) * Block().size()),
        syndromes_(2 * std::size_t{design_.t}) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    std::size_t word = 0;
    while (is_worth_slicing(received.size() - word)) {
      const std::size_t count = std::min(received.size() - word, SlicedBerlekamp::num_words);
      decode_sliced(received, word, count, result);
      word += count;
    }
    for (; word < received.size(); ++word) {
      add_even_syndromes(sum_columns(received[word]));
      result.verdicts.statuses[word] = correct(solver_->solve(syndromes_, design_.radius),
                                               received[word].size(), result.corrections);
    }
  }

 private:
  // The slices take as long as about m^2 words take one by one.
  bool is_worth_slicing(std::size_t count) const {
    return design_.solver == Solver::automatic && design_.t <= SlicedBerlekamp::max_t &&
           count >= std::size_t{design_.field.degree()} * design_.field.degree();
  }

  // Locators of one degree go together, so that the branches of their searches are predicted.
  void decode_sliced(const SparseWords& received, std::size_t first, std::size_t count,
                     SparseDecoding& result) {
    SlicedBerlekamp& sliced = sliced_ ? *sliced_ : sliced_.emplace(design_);
    for (std::size_t i = 0; i < count; ++i) sliced.put(i, sum_columns(received[first + i]));
    sliced.solve(count);
    std::array<std::uint16_t, SlicedBerlekamp::max_t + 3> next_rank{};
    for (std::size_t i = 0; i < count; ++i) ++next_rank[sliced.locator_size(i) + 1];
    std::partial_sum(next_rank.begin(), next_rank.end(), next_rank.begin());
    std::array<std::uint16_t, SlicedBerlekamp::num_words> ranks, by_rank;
    for (std::size_t i = 0; i < count; ++i)
      by_rank[ranks[i] = next_rank[sliced.locator_size(i)]++] = i;

    ranked_.clear();
    for (const std::size_t i : std::span(by_rank).first(count))
      result.verdicts.statuses[first + i] =
          correct(sliced.locator(i), received[first + i].size(), ranked_);
    auto corrections = result.corrections.writer(count, ranked_.symbols().size());
    for (std::size_t i = 0; i < count; ++i) corrections.add_word(ranked_[ranks[i]]);
    result.corrections.commit(corrections);
  }

  /// Adds a word to the corrections, which is empty after a failure.
  Status correct(PolynomialView locator, std::size_t num_ones, SparseWords& corrections) {
    const std::size_t degree = locator.size() - 1;
    const bool in_parity_bit = design_.extended && (num_ones + degree) % 2 != 0;
    const std::size_t weight = degree + (in_parity_bit ? 1 : 0);
    const bool is_near = !locator.empty() && weight <= design_.radius;
    const auto positions = is_near && degree > 0 ? tables_.chien_.find(locator, scratch_)
                                                 : std::span<const std::uint32_t>();
    if (!is_near || positions.size() != degree) {
      corrections.end_word();
      return Status::failed;
    }
    auto writer = corrections.writer(1, degree + 1);
    for (const std::uint32_t position : positions) writer.add(position);
    writer.add_if(in_parity_bit, design_.cyclic_length);
    writer.end_word();
    corrections.commit(writer);
    return status_of(true, weight);
  }

  /// S1, S3, S5, ...
  const Element* sum_columns(SparseWord ones) {
    const std::size_t t = design_.t;
    for (std::size_t block = 0, first = 0; first < t; ++block, first += Block().size()) {
      std::array<Limb, sizeof(Block) / sizeof(Limb)> sum{};
      const auto add = [&sum](const Block& column) {
        const auto limbs = std::bit_cast<decltype(sum)>(column);
        for (std::size_t i = 0; i < sum.size(); ++i) sum[i] ^= limbs[i];
      };
      if (block < tables_.columns_.size()) {
        const Block* columns = tables_.columns_[block].data();
        for (const SparseSymbol one : ones) add(columns[one.position]);
      } else {
        checkpoint(ones.size() * Block().size());
        for (const SparseSymbol one : ones) add(tables_.column(block, one.position));
      }
      std::memcpy(&odd_syndromes_[first], sum.data(), sizeof sum);
    }
    return odd_syndromes_.data();
  }

  // syndromes_[j - 1] is S(j), and S(2j) = S(j)^2.
  void add_even_syndromes(const Element* odd) {
    for (std::size_t i = 0; i < design_.t; ++i) {
      syndromes_[2 * i] = odd[i];
      syndromes_[2 * i + 1] = design_.field.multiply(syndromes_[i], syndromes_[i]);
    }
  }

  const BchGeneralForm& tables_;
  const BchDesign& design_;
  std::unique_ptr<KeyEquationSolver> solver_;
  std::optional<SlicedBerlekamp> sliced_;
  Polynomial odd_syndromes_, syndromes_;
  ChienSearch::Scratch scratch_;
  SparseWords ranked_;
};

BchGeneralForm::BchGeneralForm(const BchDesign& design)
    : design_(design), chien_(design.field, design.cyclic_length, design.radius) {
  const std::size_t needed = (design.t + Block().size() - 1) / Block().size();
  columns_.resize(std::min(needed, max_table_bytes / (sizeof(Block) * design.n())));
  for (std::size_t block = 0; block < columns_.size(); ++block) {
    for (std::uint32_t position = 0; position < design.n(); ++position) {
      columns_[block].push_back(column(block, position));
    }
  }
}

BchGeneralForm::Block BchGeneralForm::column(std::size_t block, std::uint32_t position) const {
  Block powers{};
  if (position == design_.cyclic_length) return powers;  // the parity bit of an extended code
  const Field& field = design_.field;
  const std::int64_t location = design_.cyclic_length - 1 - position;
  const Log square{field.reduce(2 * location)};
  powers[0] =
      field.power_of_alpha(location * static_cast<std::int64_t>(2 * powers.size() * block + 1));
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = field.multiply(powers[i - 1], square);
  return powers;
}

std::unique_ptr<SparseDecoder> BchGeneralForm::make_decoder() const {
  return std::make_unique<Worker>(*this);
}

}  // namespace fecsim
