#include "fecsim/codecs/soft/soft_chase.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/sparse_sum.hpp"
#include "fecsim/core/error.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_tabulated_checks = 18;

/// Floats without a sign are in the order of their bits, and integers compare faster.
constexpr std::uint32_t ordered(float size) {
  return std::bit_cast<std::uint32_t>(size);
}
constexpr std::uint32_t no_candidate = ordered(std::numeric_limits<float>::infinity());

}  // namespace

SyndromeFixes::SyndromeFixes(std::shared_ptr<const Codec> code, const std::string& user)
    : codec_(std::move(code)), basis_(*codec_, user) {
  const CodeInfo& info = codec_->info();
  const std::uint32_t checks = info.n - info.k;
  if (checks > limb_bits)
    throw InputError(fmt::format("{} takes up to 64 check bits in a word, not {}", user, checks));
  if (!info.codeword_independent)
    throw InputError(user + " needs decoders whose result does not depend on the codeword");
  Words parities(1, info.k);
  unit_positions_.resize(checks);
  for (std::uint32_t bit = 0; bit < info.n; ++bit) {
    add_word(basis_.generator_columns()[bit], parities[0]);
    syndromes_.push_back(checks == 0 ? 0 : basis_.check_columns()[bit].bits(0, checks));
    if (std::has_single_bit(syndromes_[bit]))
      unit_positions_[std::countr_zero(syndromes_[bit])] = bit;
  }
  is_extended_ = first_one(parities[0]) == info.k;
}

SyndromeFixes::Patterns SyndromeFixes::decode(SparseDecoder& decoder,
                                              std::span<const std::uint64_t> syndromes) const {
  const std::uint32_t n = codec_->info().n;
  // The decoder corrects as much as that of the inner code for one value of the extension.
  const std::size_t tries = is_extended_ ? 2 : 1;
  SparseWords words;
  for (std::size_t i = 0; i < syndromes.size() * tries; ++i) {
    for (Limb rest = syndromes[i / tries] ^ (i % tries * syndromes_.back()); rest != 0;
         rest &= rest - 1)
      words.add({unit_positions_[std::countr_zero(rest)]});
    std::ranges::sort(words.open_word(), {}, &SparseSymbol::position);
    words.end_word();
  }
  SparseDecoding decoding;
  decoding.reset(words.size());
  decoder.decode(words, decoding);

  const auto has_failed = [&](std::size_t i) {
    return decoding.verdicts.statuses[i] == Status::failed;
  };
  SparseWords errors;
  SparseSum sum(n);
  for (std::size_t first = 0; first < words.size(); first += tries) {
    const std::size_t word = has_failed(first) ? first + tries - 1 : first;
    if (has_failed(word)) {
      errors.add({n + 1});
    } else {
      sum.add(decoding.corrections[word]);
      if (word != first) sum.add({n - 1});
      errors.add(sum.take());
    }
    errors.end_word();
  }
  Patterns patterns{std::max<std::size_t>(longest_word(errors), 1), {}};
  patterns.positions.assign(patterns.width * errors.size(), static_cast<std::uint16_t>(n));
  for (std::size_t i = 0; i < errors.size(); ++i)
    std::ranges::transform(errors[i], &patterns.positions[i * patterns.width],
                           &SparseSymbol::position);
  return patterns;
}

SyndromeFixes::Patterns SyndromeFixes::tabulate() const {
  std::vector<std::uint64_t> all(std::size_t{1} << unit_positions_.size());
  std::iota(all.begin(), all.end(), 0);
  return decode(*codec_->make_sparse_decoder(), all);
}

const SyndromeFixes::Patterns* SyndromeFixes::table() const {
  // A soft decoder is too slow to be asked for them all.
  const std::uint32_t most =
      codec_->info().takes_llrs ? max_tabulated_checks / 2 : max_tabulated_checks;
  return unit_positions_.size() <= most ? &*table_ : nullptr;
}

SoftChase::SoftChase(const SyndromeFixes& code, std::uint32_t test_bits)
    : code_(code),
      n_(code.codec().info().n),
      num_tests_(std::min<std::size_t>(test_bits, n_ - (code.is_extended() ? 1 : 0))),
      table_(code.table()),
      hard_(table_ == nullptr ? code.codec().make_sparse_decoder() : nullptr),
      sizes_(n_ + 2),
      test_masks_(n_ + 2),
      rivals_(n_ + 2),
      keys_(n_ + 3, std::uint64_t{no_candidate} << 32),
      weakest_(num_tests_),
      syndromes_(std::size_t{1} << num_tests_),
      fixes_(syndromes_.size()),
      test_costs_(syndromes_.size()),
      costs_(syndromes_.size()),
      cheapest_(syndromes_.size()) {
  sizes_[n_ + 1] = HUGE_VALF;
}

bool SoftChase::decode(const float* input, std::uint64_t syndrome, float* output) {
  const std::uint64_t* columns = code_.syndromes().data();
  float* sizes = sizes_.data();
  const std::size_t n = n_;
  for (std::size_t bit = 0; bit < n; ++bit) {
    sizes[bit] = std::abs(input[bit]);
    syndrome ^= columns[bit] & -std::uint64_t{std::bit_cast<std::uint32_t>(input[bit]) >> 31};
  }
  find_weakest();
  const std::size_t best = list_candidates(syndrome);
  const auto least = std::bit_cast<float>(costs_[best]);
  if (least == HUGE_VALF) {
    for (const std::uint32_t bit : weakest_) test_masks_[bit] = 0;
    std::copy_n(input, n, output);
    return false;
  }
  const float bonus = test_costs_.back() - least;
  const std::uint32_t* rivals = rivals_.data();
  for (std::size_t bit = 0; bit < n; ++bit) {
    const float unrivalled = std::max(std::abs(input[bit]) + bonus, 0.0F);
    const float gap = std::bit_cast<float>(rivals[bit]) - least;
    output[bit] = std::copysign(gap < HUGE_VALF ? gap : unrivalled, input[bit]);
  }
  for (std::size_t i = 0; i < num_tests_; ++i) {
    if ((best >> i & 1) != 0) output[weakest_[i]] = -output[weakest_[i]];
    test_masks_[weakest_[i]] = 0;
  }
  for (const std::uint16_t bit : std::span(fixes_[best], width_)) {
    if (bit < n) output[bit] = -output[bit];
  }
  return true;
}

// Each pass finds the next key without a branch: those already taken wrap around to the top.
void SoftChase::find_weakest() {
  std::uint64_t* keys = keys_.data();
  const std::size_t count = n_ - (code_.is_extended() ? 1 : 0);
  for (std::size_t bit = 0; bit < count; ++bit)
    keys[bit] = std::uint64_t{ordered(sizes_[bit])} << 32 | bit;
  std::uint64_t floor = 0;
  for (std::size_t i = 0, half = 1; i < num_tests_; ++i, half *= 2) {
    std::array<std::uint64_t, 4> least{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    for (std::size_t bit = 0; bit < count; bit += least.size()) {
      for (std::size_t j = 0; j < least.size(); ++j)
        least[j] = std::min(least[j], keys[bit + j] - floor);
    }
    floor += std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
    const auto bit = weakest_[i] = static_cast<std::uint32_t>(floor++);
    const float size = std::exchange(sizes_[bit], 0.0F);
    test_masks_[bit] = half;
    for (std::size_t test = 0; test < half; ++test)
      test_costs_[half + test] = test_costs_[test] + size;
  }
}

std::size_t SoftChase::list_candidates(std::uint64_t syndrome) {
  syndromes_[0] = syndrome;
  for (std::size_t i = 0, half = 1; i < num_tests_; ++i, half *= 2) {
    const std::uint64_t column = code_.syndromes()[weakest_[i]];
    for (std::size_t test = 0; test < half; ++test)
      syndromes_[half + test] = syndromes_[test] ^ column;
  }
  if (table_ == nullptr) decoded_ = code_.decode(*hard_, syndromes_);
  const SyndromeFixes::Patterns& patterns = table_ != nullptr ? *table_ : decoded_;
  if (table_ == nullptr) std::iota(syndromes_.begin(), syndromes_.end(), 0);
  width_ = patterns.width;
  std::ranges::fill(rivals_, no_candidate);
  std::ranges::fill(cheapest_, no_candidate);
  const std::uint16_t* all = patterns.positions.data();
  return width_ == 1   ? price_candidates<1>(all)
         : width_ == 2 ? price_candidates<2>(all)
                       : price_candidates<std::dynamic_extent>(all);
}

template <std::size_t Width>
std::size_t SoftChase::price_candidates(const std::uint16_t* patterns) {
  const std::size_t width = Width == std::dynamic_extent ? width_ : Width;
  std::uint64_t best = UINT64_MAX;
  for (std::size_t test = 0, count = syndromes_.size(); test < count; ++test) {
    const std::span<const std::uint16_t, Width> fixes(patterns + width * syndromes_[test], width);
    std::size_t flipped = test;
    float others = 0;
    for (const std::uint16_t bit : fixes) {
      flipped ^= test_masks_[bit];
      others += sizes_[bit];
    }
    const std::uint32_t cost = ordered(others + test_costs_[flipped]);
    for (const std::uint16_t bit : fixes) rivals_[bit] = std::min(rivals_[bit], cost);
    cheapest_[flipped] = std::min(cheapest_[flipped], cost);
    costs_[test] = cost;
    fixes_[test] = fixes.data();
    best = std::min(best, std::uint64_t{cost} << 32 | test);
  }
  find_rivals<Width>(static_cast<std::uint32_t>(best));
  return static_cast<std::uint32_t>(best);
}

// So far, rivals_ has the cheapest candidate that flips each bit. That is right for a bit which is
// no test bit, and which the best candidate leaves alone.
template <std::size_t Width>
void SoftChase::find_rivals(std::size_t best) {
  std::size_t flipped = best;
  for (const std::uint16_t bit : std::span(fixes_[best], width_)) {
    flipped ^= test_masks_[bit];
    if (bit >= n_ || test_masks_[bit] != 0) continue;
    std::uint32_t rival = no_candidate;
    for (std::size_t test = 0; test < costs_.size(); ++test) {
      std::uint32_t cost = costs_[test];
      for (const std::uint16_t fixed : std::span<const std::uint16_t, Width>(fixes_[test], width_))
        cost |= -std::uint32_t{fixed == bit};
      rival = std::min(rival, cost);
    }
    rivals_[bit] = rival;
  }
  std::uint32_t* cheapest = cheapest_.data();
  for (std::size_t i = num_tests_; i-- > 0;) {
    const std::size_t half = std::size_t{1} << i;
    const std::uint32_t* others = cheapest + (~flipped & half);
    std::uint32_t rival = no_candidate;
    for (std::size_t test = 0; test < half; ++test) rival = std::min(rival, others[test]);
    rivals_[weakest_[i]] = rival;
    for (std::size_t test = 0; test < half; ++test)
      cheapest[test] = std::min(cheapest[test], cheapest[half + test]);
  }
}

}  // namespace fecsim
