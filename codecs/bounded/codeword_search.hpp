#pragma once

#include <memory>

#include "fecsim/codecs/matrices/standard_form.hpp"

// Both searches guess the errors in the information, the lightest guesses first. Each guess gives a
// codeword, and what is left of the syndrome is the errors in the checks.
namespace fecsim {

/// Roughly the nanoseconds for a word that lies near no codeword.
double cost_of_search(std::uint32_t n, std::uint32_t k, std::uint32_t q, std::uint32_t radius);

/// For errors in a binary code, whose `parities` are given as bits. Both must outlive it.
std::unique_ptr<SparseDecoder> make_binary_search(const StandardForm& form, const Words& parities,
                                                  std::uint32_t radius);

/// For errors and erasures, over any field.
class CodewordSearch {
 public:
  /// The code must correct `corrects` errors beside s erasures, as long as 2e + s <= `fills`.
  CodewordSearch(const StandardForm& form, std::uint32_t corrects, std::uint32_t fills);

  /// Sets `errors` to the word minus the codeword within reach. False if there is none.
  bool find_errors(SparseWord word, std::vector<SparseSymbol>& errors);

 private:
  void make_check_of(std::uint32_t erased_position);
  bool guess(std::uint32_t level, std::uint32_t first_row, std::uint32_t guesses_left);
  bool try_error(std::uint32_t level, std::uint32_t row, Element value, std::uint32_t guesses_left);

  const StandardForm& code_;
  const Field& field_;
  std::uint32_t corrects_;
  std::uint32_t fills_;
  std::vector<std::uint32_t> places_;
  /// The code, or else `exchanged_`, in which all erased positions are checks.
  const StandardForm* form_;
  StandardForm exchanged_;
  std::vector<std::uint8_t> is_erased_;  // by check
  FieldMatrix rests_;                    // by number of guesses
  std::uint32_t allowed_in_checks_ = 0;
  std::vector<SparseSymbol> found_;
};

}  // namespace fecsim
