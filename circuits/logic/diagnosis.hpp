#pragma once

#include "fecsim/circuits/logic/pair_search.hpp"
#include "fecsim/codecs/block_ldpc/code.hpp"
#include "fecsim/codecs/rs/design.hpp"

// The logic of each family, from the received word to its errors. The word's first bit is the top
// one of `received`.
namespace fecsim::hdl {

struct Diagnosis {
  /// A wire with the errors of every word that can be corrected. It lines up with the top of the
  /// word, and may leave out check bits at the bottom.
  Expression error;
  /// Where this is clear, `error` must not be applied.
  Expression applies;
  Expression corrected;
  Expression failed;
};

/// Any binary code that corrects one error, by the rows of its H.
Diagnosis diagnose_single_bit(Module& circuit, const Expression& received, const Words& checks);
Diagnosis diagnose_single_symbol(Module& circuit, const Expression& received,
                                 const RsDesign& design);

Diagnosis diagnose_bch(Module& circuit, const Expression& received, const Field& field,
                       bool extended, Form form);
Diagnosis diagnose_modified_bch(Module& circuit, const Expression& received, const Field& field,
                                Form form);

Diagnosis diagnose_block_ldpc(Module& circuit, const Expression& received, const BlockCode& code,
                              Form form);

}  // namespace fecsim::hdl
