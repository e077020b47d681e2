#pragma once

#include <vector>

#include "fecsim/core/codec.hpp"

namespace fecsim {

/// The matrices of a binary linear code, worked out from its encoder alone.
class CodeBasis {
 public:
  static constexpr std::uint32_t max_length = 4096;

  /// Throws InputError if the code is too long, is not binary and linear, or gives two messages the
  /// same word. `user` is what needs it, as in "decoder=osd".
  CodeBasis(const Codec& codec, const std::string& user);

  /// A word of k bits for each position.
  const Words& generator_columns() const { return generator_columns_; }
  /// A word of n - k bits for each position.
  const Words& check_columns() const { return check_columns_; }

  /// Adds the message of a codeword. For any other word, it is that of the codeword which agrees
  /// with it in k fixed places.
  void add_message(ConstWord word, Word message) const;

 private:
  Words generator_columns_, check_columns_;
  std::vector<std::uint32_t> information_set_;
  Words messages_;  // of the codewords that have a single one in that set
};

/// The code with a soft decoder that looks at the errors alone, minds no scale of the LLRs, and
/// makes no promise.
CodeInfo describe_error_search(const CodeInfo& code);

/// The positions of a word, from the least reliable up; equal ones by position.
void sort_by_reliability(std::span<const Llr> llrs, std::vector<std::uint64_t>& keys,
                         std::vector<std::uint32_t>& positions);

}  // namespace fecsim
