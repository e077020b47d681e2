#pragma once

#include <memory>
#include <vector>

#include "fecsim/codecs/soft/code_basis.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {

/// What a binary linear code's hard decoder makes of each syndrome. In a code of even words the
/// last bit is an extension: it is not decoded, but worked out from the others.
class SyndromeFixes {
 public:
  /// The error patterns of some syndromes, each filled up to `width` positions with n. A failure
  /// has n + 1.
  struct Patterns {
    std::size_t width = 0;
    std::vector<std::uint16_t> positions;
  };

  /// Throws InputError if the code does not suit. `user` is what needs it.
  SyndromeFixes(std::shared_ptr<const Codec> code, const std::string& user);

  const Codec& codec() const { return *codec_; }
  const CodeBasis& basis() const { return basis_; }
  /// Of each position.
  const std::vector<std::uint64_t>& syndromes() const { return syndromes_; }
  bool is_extended() const { return is_extended_; }

  Patterns decode(SparseDecoder& decoder, std::span<const std::uint64_t> syndromes) const;
  /// Those of all syndromes, or null if they are too many.
  const Patterns* table() const;

 private:
  Patterns tabulate() const;

  std::shared_ptr<const Codec> codec_;
  CodeBasis basis_;
  std::vector<std::uint64_t> syndromes_;
  std::vector<std::uint32_t> unit_positions_;  // by bit of the syndrome
  bool is_extended_ = false;
  Lazy<Patterns> table_{[this] { return tabulate(); }};
};

/// Chase's decoder with Pyndiah's soft output, for one thread. It decodes a coset: a positive input
/// says that a bit is not in error, and the errors must have a given syndrome.
class SoftChase {
 public:
  SoftChase(const SyndromeFixes& code, std::uint32_t test_bits);

  /// The signs of `output` are the cheapest candidate. Without a candidate it is the input, and the
  /// result is false.
  bool decode(const float* input, std::uint64_t syndrome, float* output);

 private:
  void find_weakest();
  /// Both find the rivals, and give the test pattern of the cheapest.
  std::size_t list_candidates(std::uint64_t syndrome);
  template <std::size_t Width>
  std::size_t price_candidates(const std::uint16_t* patterns);
  template <std::size_t Width>
  void find_rivals(std::size_t best);

  const SyndromeFixes& code_;
  const std::size_t n_, num_tests_;
  const SyndromeFixes::Patterns* table_;
  std::unique_ptr<SparseDecoder> hard_;  // without a table
  SyndromeFixes::Patterns decoded_;

  // By position, with the two that pad patterns.
  std::vector<float> sizes_;  // zero for a test bit
  std::vector<std::uint32_t> test_masks_;
  std::vector<std::uint32_t>
      rivals_;  // the cost of the cheapest candidate that differs from the best
  std::vector<std::uint64_t> keys_;  // size and position
  std::vector<std::uint32_t> weakest_;
  // By test pattern.
  std::vector<std::uint64_t> syndromes_;
  std::vector<const std::uint16_t*> fixes_;
  std::vector<float> test_costs_;
  std::vector<std::uint32_t> costs_;
  std::vector<std::uint32_t> cheapest_;  // by the test bits that a candidate flips in the end
  std::size_t width_ = 0;
};

}  // namespace fecsim
