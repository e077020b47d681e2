#pragma once

#include "fecsim/codecs/compositions/composition.hpp"

namespace fecsim {

/// How the words of a code follow from those of its part.
struct Selection {
  /// In `sources`: minus the sum of the part's symbols.
  static constexpr std::uint32_t negated_sum = ~std::uint32_t{0};

  /// By position: that in the part.
  std::vector<std::uint32_t> sources{};
  /// The part's other positions, which are either not sent or always zero.
  std::vector<std::uint32_t> punctured{};
  std::vector<std::uint32_t> zeroed{};
  /// If some are zeroed that do not hold the message: a systematic encoder for the words that
  /// remain.
  CodecPointer encoder{};
};

/// Whether the part's decoder promises to fill so many punctured positions.
bool can_fill(const CodeInfo& part, std::size_t punctured);

/// Decodes by the part's decoder, with LLRs too. It gets erasures for the punctured positions, and
/// fails if it changes a zeroed one.
CodecPointer select_positions(CodecPointer part, Selection selection);

/// The inverted bits of the part, at the places of the selection.
CodecPointer with_selected_inversions(CodecPointer code, const CodeInfo& part,
                                      const Selection& selection);

}  // namespace fecsim
