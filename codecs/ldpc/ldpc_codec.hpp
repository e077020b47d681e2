#pragma once

#include <memory>

#include "fecsim/codecs/algebra/matrix_file.hpp"
#include "fecsim/codecs/ldpc/settings.hpp"
#include "fecsim/core/codec.hpp"

namespace fecsim {

/// Both throw InputError for a code beyond the limits, or without message bits.
std::shared_ptr<const Codec> make_matrix_ldpc(MatrixFile matrix, const LdpcSettings& settings);
std::shared_ptr<const Codec> make_regular_ldpc(std::uint32_t wc, std::uint32_t wr,
                                               const LdpcSettings& settings);

}  // namespace fecsim
