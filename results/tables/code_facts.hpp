#pragma once

#include <cstdint>

#include "fecsim/core/codec.hpp"
#include "fecsim/core/parameter.hpp"
#include "fecsim/results/rows.hpp"

namespace fecsim {

enum class Detail : std::uint8_t {
  declared,  // sizes and guarantees
  numbers,   // and whatever else fits a column of a table
  readable,  // and polynomials, and the start of the weight distribution
  whole,     // with all of the weight distribution
};

/// Whether it would take over about a second to count the ones of G, or of an H derived from it.
bool has_slow_facts(const Codec& codec);

/// (n - k) log2 q, which is whole where symbols are plain bits.
Cell check_bits_cell(const CodeInfo& code);

/// What `fecsim info` prints. A fact that would take minutes is left out even `with_slow_facts`.
Row code_facts(const NamedCodec& named, Detail detail, bool with_slow_facts = false);

}  // namespace fecsim
