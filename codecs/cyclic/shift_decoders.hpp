#pragma once

#include <memory>
#include <span>

#include "fecsim/codecs/cyclic/polynomial_design.hpp"
#include "fecsim/core/codec.hpp"

// Decoders that shift the syndrome, as a feedback register does. `columns` are the design's, and
// all arguments must outlive the decoder.
namespace fecsim {

/// Of the patterns within the radius that hit position 0; ascending.
std::vector<Limb> syndromes_with_top_error(std::span<const Limb> columns, std::uint32_t radius);

/// Meggitt's: brings each position to the top in turn, and looks the syndrome up among those.
std::unique_ptr<SparseDecoder> make_meggitt_decoder(const PolynomialDesign& design,
                                                    std::span<const Limb> columns,
                                                    std::span<const Limb> top_syndromes,
                                                    std::uint32_t radius);

/// Shifts until the errors lie within the n - k places of the checks, where they are the syndrome
/// itself. That shows by its weight or, for a burst, its length. Only the former may wrap around.
std::unique_ptr<SparseDecoder> make_trapping_decoder(const PolynomialDesign& design,
                                                     std::span<const Limb> columns,
                                                     std::uint32_t reach, bool is_burst);

}  // namespace fecsim
