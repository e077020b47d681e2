#include <fmt/format.h>

#include <bit>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/syndrome_set.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr unsigned max_lexicode_checks = 26;
constexpr std::uint32_t max_lexicode_length = 1024;

// Brualdi and Pless, "Greedy codes", 1993: from the last position up, each column of H is the least
// that is no sum of d - 2 or fewer earlier ones.
std::vector<std::uint32_t> greedy_columns(std::uint32_t n, std::uint32_t distance) {
  std::vector<std::uint32_t> columns(n);
  if (distance == 1) return columns;
  std::vector<SyndromeSet> sums(distance - 1);  // of up to so many columns
  for (std::uint32_t position = n, width = 0; position-- > 0;) {
    columns[position] = sums.back().least_missing();
    width = std::max<unsigned>(width, std::bit_width(columns[position]));
    if (width > max_lexicode_checks) {
      throw InputError(fmt::format("n - k can be at most {}, so with this d, n can be at most {}",
                                   max_lexicode_checks, n - 1 - position));
    }
    for (SyndromeSet& set : sums) set.widen(width);
    for (std::size_t count = sums.size(); count-- > 1;)
      sums[count].add_sums(sums[count - 1], std::span(columns).subspan(position, 1));
  }
  return columns;
}

std::shared_ptr<const Codec> make_lexicode(Arguments& arguments) {
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t distance = arguments.size("d");
  if (distance > n) throw InputError(fmt::format("d can be at most n = {}", n));
  const std::vector<std::uint32_t> columns = greedy_columns(n, distance);
  FieldMatrix checks(max_lexicode_checks, n);
  for (unsigned row = 0; row < checks.rows(); ++row) {
    for (std::uint32_t i = 0; i < n; ++i) checks[row][i] = columns[i] >> row & 1;
  }
  return take_matrix_code(
      arguments, StandardForm::orthogonal_to(std::make_shared<const Field>(1), std::move(checks)),
      distance);
}

}  // namespace

void register_lexicode(Registry& registry) {
  add_binary_code(
      registry,
      {"lexicode",
       "the greedy code; counts up, and keeps each word at distance d from all that it kept",
       {Parameter::integer("n", 1, max_lexicode_length, "length in bits"),
        Parameter::integer("d", 1, max_lexicode_checks + 1, "the distance"), radius_parameter()},
       {"lexicode(17,5)", "lexicode(26,12)"}},
      make_lexicode);
}

}  // namespace fecsim
