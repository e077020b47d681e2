#include "fecsim/results/check/syndrome_census.hpp"

#include <algorithm>
#include <bit>

#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/words/word_conversions.hpp"

namespace fecsim {
namespace {

constexpr std::uint64_t max_correctable_patterns = 1 << 21;

template <typename Visit>
void for_each_listed(const Patterns& patterns, const Visit& visit) {
  constexpr std::uint64_t batch = 512;
  const std::shared_ptr<const Channel> list = patterns.list();
  const std::uint64_t size = patterns.size.value_or(0);
  Random unused(0);
  Noise noise;
  for (std::uint64_t first = 0; first < size; first += batch) {
    noise.clear();
    list->draw(unused, {std::min(batch, size - first), nullptr, first}, noise);
    for (std::size_t i = 0; i < noise.errors.size(); ++i) visit(noise.errors[i]);
  }
}

}  // namespace

SyndromeCensus::SyndromeCensus(const Codec& codec)
    : shape_{codec.info().n, codec.info().symbol_bits}, radius_(codec.info().corrects) {
  const CodeInfo& code = codec.info();
  std::uint64_t within_radius = 0;
  for (std::uint32_t weight = 0; weight <= radius_; ++weight) {
    within_radius += count_patterns(code, weight).value_or(max_correctable_patterns);
    if (within_radius > max_correctable_patterns) return;
  }
  if (code.frame_bits() - code.message_bits() > 64) return;
  const std::optional<Words> checks = independent_checks(codec);
  if (!checks) return;
  columns_.resize(code.frame_bits());
  for (std::size_t row = 0; row < checks->size(); ++row) {
    for_each_one((*checks)[row],
                 [&](std::uint32_t bit) { columns_[bit] |= std::uint64_t{1} << row; });
  }
  for (std::uint32_t weight = 0; weight <= radius_; ++weight) {
    for_each_listed(uniform_case(shape_, Hits::symbols, weight),
                    [&](SparseWord errors) { correctable_.insert(syndrome_of(errors)); });
  }
  correctable_.insert(0);
}

std::uint64_t SyndromeCensus::syndrome_of(SparseWord errors) const {
  std::uint64_t syndrome = 0;
  for (const SparseSymbol error : errors) {
    const std::uint32_t last_bit = (error.position + 1) * shape_.symbol_bits - 1;
    for (unsigned ones = error.value; ones != 0; ones &= ones - 1)
      syndrome ^= columns_[last_bit - std::countr_zero(ones)];
  }
  return syndrome;
}

const OutcomeCounts& SyndromeCensus::count(const Patterns& patterns) {
  const auto [entry, is_new] = counted_.try_emplace(patterns.list_name);
  OutcomeCounts& counts = entry->second;
  if (!is_new) return counts;
  for_each_listed(patterns, [&](SparseWord errors) {
    if (errors.size() <= radius_) return;
    const std::uint64_t syndrome = syndrome_of(errors);
    ++counts[syndrome == 0                     ? Outcome::undetected
             : correctable_.contains(syndrome) ? Outcome::miscorrected
                                               : Outcome::detected];
  });
  // A list leaves out the frames whose errors cancel.
  counts[Outcome::correct] = patterns.size.value_or(0) - counts.failures();
  return counts;
}

}  // namespace fecsim
