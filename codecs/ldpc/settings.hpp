#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/arguments.hpp"

namespace fecsim {

/// How an LDPC code is decoded.
struct LdpcSettings {
  /// `automatic` is min-sum where LLRs differ in size, and majority logic elsewhere.
  enum class Rule : std::uint8_t { automatic, min_sum, sum_product, bit_flip, majority, peeling };

  Rule rule = Rule::min_sum;
  bool is_layered = true;
  bool is_int8 = false;
  std::uint32_t iterations = 0;
  float scale = 1;
  float offset = 0;

  bool takes_llrs() const { return rule <= Rule::sum_product; }
};

/// A code's own parameters, and then those of the decoders.
std::vector<Parameter> with_ldpc_decoders(std::vector<Parameter> parameters, bool offers_auto);

/// Throws InputError for a parameter that the decoder would ignore.
LdpcSettings read_ldpc_settings(Arguments& arguments);

}  // namespace fecsim
