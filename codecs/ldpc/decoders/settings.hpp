#pragma once

#include <cstdint>
#include <vector>

#include "fecsim/core/arguments.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// How an LDPC code is decoded.
struct LdpcSettings {
  /// `automatic` is min-sum where LLRs differ in size, and majority logic elsewhere.
  enum class Rule : std::uint8_t {
    automatic,
    min_sum,
    sum_product,
    weighted_bit_flip,
    bit_flip,
    majority,
    peeling,
    gallager_a,
    gallager_b
  };

  Rule rule = Rule::min_sum;
  bool is_layered = true;
  bool is_int8 = false;
  std::uint32_t iterations = 0;
  float scale = 1;
  float offset = 0;
  /// Of a repeat-accumulate code, whose message bits come first. A layered iteration then sweeps
  /// the accumulator both ways, and only after that updates these.
  std::uint32_t num_repeated_bits = 0;
  /// The checks of a block row all read the sums from before it. That differs from taking them in
  /// order only where a block has several circulants.
  bool by_block_rows = false;

  bool propagates() const { return rule <= Rule::sum_product; }
  bool takes_llrs() const { return rule <= Rule::weighted_bit_flip; }
};

/// `sum_product` gives way to min-sum where a scale or an offset is given.
enum class LdpcDefault : std::uint8_t { automatic, min_sum, sum_product };

/// A code's own parameters, and then those of the decoders.
std::vector<Parameter> with_ldpc_decoders(std::vector<Parameter> parameters, LdpcDefault decoder,
                                          const std::vector<Parameter>& last = {});

/// Throws InputError for a parameter that the decoder would ignore.
LdpcSettings read_ldpc_settings(Arguments& arguments);
/// The same for a DVB matrix, where `schedule=blocks` is more than `layered`.
LdpcSettings read_dvb_settings(Arguments& arguments);
/// Throws InputError for a decoder that cannot work on a punctured code.
void require_decoder_of_unsent_bits(const LdpcSettings& settings);

/// Adds what such a decoder takes and promises.
CodeInfo decoded_by(CodeInfo code, const LdpcSettings& settings);

}  // namespace fecsim
