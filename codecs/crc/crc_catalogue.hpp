#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "fecsim/core/spec/polynomial_text.hpp"

namespace fecsim {

struct KnownCrc {
  std::string_view names;  // between spaces, the usual one first
  unsigned width;
  std::uint64_t normal;  // without the leading term

  WidePolynomial generator() const { return WidePolynomial{1} << width | normal; }
};

std::span<const KnownCrc> known_crcs();

}  // namespace fecsim
