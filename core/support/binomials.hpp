#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>

namespace fecsim {

/// The binomial coefficient, or `most` if that is less.
inline std::uint64_t choose_up_to(std::uint32_t n, std::uint32_t k, std::uint64_t most) {
  if (k > n) return 0;
  __uint128_t count = 1;
  for (std::uint32_t i = 0; i < std::min(k, n - k) && count < most; ++i)
    count = count * (n - i) / (i + 1);
  return static_cast<std::uint64_t>(std::min<__uint128_t>(count, most));
}

/// The logarithm of the binomial coefficient.
template <typename Real = double>
Real log_choose(std::type_identity_t<Real> n, std::type_identity_t<Real> k) {
  return std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1);
}

}  // namespace fecsim
