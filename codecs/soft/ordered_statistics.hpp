#pragma once

#include <memory>

#include "fecsim/codecs/soft/code_basis.hpp"

namespace fecsim {

/// Fossorier and Lin's ordered statistics decoder: the cheapest codeword that differs from the hard
/// decisions in up to `order` of the k most reliable independent positions. It never fails.
std::unique_ptr<Decoder> make_osd_decoder(const CodeInfo& code, const CodeBasis& basis,
                                          std::uint32_t order);

}  // namespace fecsim
