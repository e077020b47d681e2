#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fecsim/codecs/matrices/standard_form.hpp"

namespace fecsim {

/// The coset leaders of a code over any field, up to a weight. SyndromeTable is the faster one for
/// binary codes.
class CosetTable {
 public:
  /// Whether it is built within about a second.
  static bool is_practical(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius);

  CosetTable(const StandardForm& form, std::uint32_t radius);

  /// Sets `errors` to the leader of the word's coset. False if there is none within the radius.
  bool find_leader(SparseWord word, std::vector<SparseSymbol>& errors) const;
  /// By weight.
  const std::vector<std::uint64_t>& counts() const { return counts_; }

 private:
  std::uint32_t prime_;
  std::uint32_t values_;  // that an error can have
  /// By position and value: the syndrome of that error, whose symbols are its digits in base q.
  std::vector<std::uint32_t> syndromes_;
  /// By syndrome: 1 + the place above of one error of its leader, or 0. The rest of it leads the
  /// syndrome that is left.
  std::vector<std::uint32_t> steps_;
  std::vector<std::uint64_t> counts_;
};

/// Roughly the nanoseconds that count_coset_leaders takes; infinite if the syndromes are too many.
double cost_of_counting_leaders(std::uint32_t n, std::uint32_t k, std::uint32_t q);
/// By weight, up to the covering radius.
std::vector<std::uint64_t> count_coset_leaders(const StandardForm& form);

}  // namespace fecsim
