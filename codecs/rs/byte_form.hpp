#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "fecsim/codecs/rs/design.hpp"
#include "fecsim/codecs/rs/term_slices.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Decoding in GF(2^8) and smaller fields, where a polynomial is a vector of bytes and its product
/// with an element takes two byte shuffles. These are the tables; byte_kernels.cpp decodes.
struct RsByteForm {
  static constexpr unsigned max_degree = 8;
  /// Vectors of up to this many bytes are used, and every row below is padded to suit.
  static constexpr std::size_t vector_bytes = 32;

  explicit RsByteForm(const RsDesign& chosen);

  std::unique_ptr<SparseDecoder> make_decoder() const;

  /// The products of an element with each value of a low nibble, then of a high nibble.
  struct alignas(32) Multiplier {
    std::array<std::uint8_t, 32> products;
  };

  const RsDesign& design;
  std::vector<Multiplier> multipliers;  // by logarithm, up to that of zero
  std::size_t syndrome_bytes;
  std::vector<std::uint8_t> syndrome_rows;  // by position: the syndromes of a one there
  std::vector<Log> locations;               // by position
  std::vector<Log> forney_powers;           // by position: X^-(first_root + n - k)
  TermSlices terms;
};

}  // namespace fecsim
