#include "fecsim/codecs/polar/designs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/codecs/standards/tables/tables.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

Permutation only_below(Permutation order, std::uint32_t size) {
  std::erase_if(order, [size](std::uint32_t place) { return place >= size; });
  return order;
}

// Chung's fit to ln(1 - E tanh(L / 2)) for an LLR of mean z, with Ha's for small z.
constexpr double fits_meet = 0.867861;

double log_phi(double z) {
  return z < fits_meet ? (0.0564 * z - 0.4856) * z : 0.0218 - 0.4527 * std::pow(z, 0.86);
}

double mean_with_log_phi(double value) {
  if (value <= log_phi(fits_meet)) return std::pow((0.0218 - value) / 0.4527, 1 / 0.86);
  return -2 * value / (0.4856 + std::sqrt(0.4856 * 0.4856 + 4 * 0.0564 * value));
}

/// phi' = phi (2 - phi), in whichever form keeps its digits.
double mean_of_sum(double z) {
  const double value = log_phi(z);
  const double complement = -std::expm1(value);
  return mean_with_log_phi(complement < 0.5 ? std::log1p(-complement * complement)
                                            : value + std::log1p(complement));
}

/// AFF3CT's files start with three lines: the size, the channel and its noise.
std::string_view without_aff3ct_header(std::string_view text) {
  const std::vector<std::string_view> words = split_words(text);
  if (words.size() < 4 || !parse_count(words[0]) || !find_name(words[1], {"awgn", "bec", "bsc"}))
    return text;
  return text.substr(words[3].data() - text.data());
}

}  // namespace

Permutation nr_polar_order(std::uint32_t size) {
  static const Permutation all =
      parse_permutation(standard_table("nr/polar-sequence.txt"), max_nr_polar_size);
  return only_below(all, size);
}

Permutation gaussian_polar_order(std::uint32_t size, double mean_llr) {
  std::vector<double> means(size, mean_llr);
  for (std::uint32_t half = size / 2; half > 0; half /= 2) {
    for (std::uint32_t first = 0; first < size; first += 2 * half) {
      means[first + half] = 2 * means[first];
      means[first] = mean_of_sum(means[first]);
    }
  }
  Permutation order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t place) { return std::pair(means[place], place); });
  return order;
}

ListedOrder parse_polar_order(std::string_view text, std::uint32_t size) {
  text = without_aff3ct_header(text);
  std::size_t count = 0;
  for (const NumberLine& line : read_number_lines(text)) count += line.values.size();
  const auto listed = static_cast<std::uint32_t>(std::bit_floor(count));
  if (count < size || count > listed + 1) {
    throw InputError(
        fmt::format("it lists {} positions; a design lists all {}, or those of a longer code, "
                    "least reliable first",
                    count, size));
  }
  Permutation order = only_below(parse_permutation(text, listed), size);
  // On every channel the first bit is the worst, and the last is the best.
  const bool is_backwards = std::ranges::find(order, 0U) > std::ranges::find(order, size - 1);
  if (is_backwards) std::ranges::reverse(order);
  return {std::move(order), is_backwards};
}

}  // namespace fecsim
