#pragma once

#include <memory>

#include "fecsim/codecs/soft/code_basis.hpp"

namespace fecsim {

/// Duffy's ordered reliability bits GRAND: it ranks the bits from 1, least reliable first, and
/// flips sets of them by rising sum of ranks, smaller sets first, until it has a codeword. The
/// empty set is the first query. Verdicts::iterations counts the queries.
std::unique_ptr<Decoder> make_orbgrand_decoder(const CodeInfo& code, const CodeBasis& basis,
                                               std::uint32_t max_queries);

}  // namespace fecsim
