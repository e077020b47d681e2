#include "fecsim/codecs/linear/distance_bounds.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>

#include "fecsim/core/support/binomials.hpp"

namespace fecsim {
namespace {

/// The largest value from `least` to `most` that passes, where `least` does and all between do.
template <typename Passes>
std::uint32_t last_that_passes(std::uint32_t least, std::uint32_t most, const Passes& passes) {
  while (least < most) {
    const std::uint32_t middle = least + (most - least + 1) / 2;
    passes(middle) ? least = middle : most = middle - 1;
  }
  return least;
}

/// Of V(n, radius), summed outwards from its largest term for as long as the terms count.
long double log_of_volume(std::uint32_t n, std::uint32_t radius, std::uint32_t q) {
  const long double others = q - 1;
  const std::uint32_t top = std::min(radius, n - n / q);
  long double sum = 1;
  long double term = 1;
  for (std::uint32_t i = top; i > 0 && term > 1e-20L; --i)
    sum += term *= i / ((n - i + 1) * others);
  term = 1;
  for (std::uint32_t i = top; i < radius && term > 1e-20L; ++i)
    sum += term *= (n - i) * others / (i + 1);
  return log_choose<long double>(n, top) + top * std::log(others) + std::log(sum);
}

/// The sign of V(n, radius) - q^power, where V counts the words within the radius of one.
int compare_volume(std::uint32_t n, std::uint32_t radius, std::uint32_t q, std::uint32_t power) {
  if (radius >= n) return n == power ? 0 : n > power ? 1 : -1;
  if (power >= n) return -1;
  if (q == 2 && 2 * radius + 1 == n && power + 1 == n) return 0;  // half of all words
  const long double excess = log_of_volume(n, radius, q) - power * std::log(1.0L * q);
  if (std::abs(excess) > 1e-15L * (n + 100)) return excess > 0 ? 1 : -1;
  boost::multiprecision::cpp_int volume = 1;
  boost::multiprecision::cpp_int term = 1;
  for (std::uint32_t i = 0; i < radius; ++i) {
    term *= std::uint64_t{n - i} * (q - 1);
    term /= i + 1;
    volume += term;
  }
  boost::multiprecision::cpp_int limit = 1;
  for (std::uint32_t i = 0; i < power; ++i) limit *= q;
  return volume == limit ? 0 : volume > limit ? 1 : -1;
}

bool keeps_plotkin_bound(CodeSize size, std::uint32_t distance) {
  __uint128_t words = size.q;  // beyond 2^64, more of them change no answer
  for (std::uint32_t i = 1; i < size.k && words >> 64 == 0; ++i) words *= size.q;
  return distance * (words - 1) <= words / size.q * size.n * (size.q - 1);
}

bool keeps_griesmer_bound(CodeSize size, std::uint32_t distance) {
  std::uint64_t length = size.k;
  for (std::uint32_t i = 0; i < size.k && distance > 1;
       ++i, distance = (distance + size.q - 1) / size.q)
    length += distance - 1;
  return length <= size.n;
}

bool is_within(Bound bound, CodeSize size, std::uint32_t distance) {
  const std::uint32_t checks = size.n - size.k;
  switch (bound) {
    case Bound::singleton:
      return distance <= checks + 1;
    case Bound::hamming:
      return compare_volume(size.n, (distance - 1) / 2, size.q, checks) <= 0;
    case Bound::plotkin:
      return keeps_plotkin_bound(size, distance);
    case Bound::griesmer:
      return keeps_griesmer_bound(size, distance);
    case Bound::gilbert_varshamov:
      break;
  }
  return distance == 1 || compare_volume(size.n - 1, distance - 2, size.q, checks) < 0;
}

}  // namespace

std::string_view to_string(Bound bound) {
  constexpr std::array names{"singleton", "hamming", "plotkin", "griesmer", "gilbert_varshamov"};
  return names.at(static_cast<std::size_t>(bound));
}

std::uint32_t largest_distance(Bound bound, CodeSize size) {
  return last_that_passes(1, size.n,
                          [&](std::uint32_t distance) { return is_within(bound, size, distance); });
}

std::uint32_t fewest_checks(Bound bound, std::uint32_t n, std::uint32_t q, std::uint32_t distance) {
  return n - last_that_passes(1, n, [&](std::uint32_t k) {
           return is_within(bound, {n, k, q}, distance);
         });
}

std::optional<std::uint32_t> radius_of_perfect_code(CodeSize size) {
  const std::uint32_t radius = (largest_distance(Bound::hamming, size) - 1) / 2;
  return compare_volume(size.n, radius, size.q, size.n - size.k) == 0 ? std::optional(radius)
                                                                      : std::nullopt;
}

}  // namespace fecsim
