#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/hamming/hsiao.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/lookup/column_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_length = (1U << max_field_degree) - 1;

/// Checks the sizes and gives the number of Hamming check bits, without the `extra` parity bit.
unsigned count_check_bits(std::uint32_t n, std::uint32_t k, unsigned extra) {
  const unsigned least = smallest_field_degree(n - extra) + extra;
  if (k + least > n) {
    throw InputError(fmt::format(
        "length {} needs at least {} check bits, so k can be at most {}{}", n, least, n - least,
        extra == 1 && k + smallest_field_degree(n) == n
            ? fmt::format("; hamming({},{}) has these sizes, with distance 3", n, k)
            : ""));
  }
  if (n - k > max_field_degree + extra) {
    throw InputError(fmt::format("n - k can be at most {}, and length {} needs only {}: try k = {}",
                                 max_field_degree + extra, n, least, n - least));
  }
  return n - k - extra;
}

/// Those of the cyclic Hamming code, which is the BCH code with t = 1.
std::vector<std::uint32_t> cyclic_columns(std::uint32_t k, unsigned m) {
  const Field field(m);
  std::vector<std::uint32_t> columns(k);
  for (std::uint32_t i = 0; i < k; ++i) columns[i] = field.power_of_alpha(k + m - 1 - i);
  return columns;
}

std::vector<Fact> generator_fact(unsigned m) {
  return {{"generator_polynomial", fmt::format("0x{:X}", default_field_polynomial(m))}};
}

/// The next column in ascending order whose leading digit is 1; false after the last.
bool advance_column(std::span<Element> column, std::uint32_t q) {
  const std::size_t lead = std::ranges::find(column, 1) - column.begin();
  for (std::size_t i = column.size(); i-- > lead + 1;) {
    column[i] = column[i] + 1U < q ? column[i] + 1 : 0;
    if (column[i] != 0) return true;
  }
  if (lead == 0) return false;
  std::swap(column[lead], column[lead - 1]);
  column.back() = 1;  // past the unit column, which belongs to a check
  return true;
}

// H = [A I], and A has the least columns of weight 2 or more that are no multiples of each other.
std::shared_ptr<const Codec> make_nonbinary_hamming(Arguments& arguments) {
  const FieldPointer field = take_symbol_field(arguments);
  const std::uint32_t n = arguments.size("n");
  const std::uint32_t k = arguments.size("k");
  std::uint32_t least = 2;
  for (std::uint64_t longest = field->size() + 1; longest < n; ++least)
    longest = longest * field->size() + 1;
  if (k + least > n) {
    throw InputError(
        fmt::format("with q={}, length {} needs at least {} checks, so k can be at most {}",
                    field->size(), n, least, n - least));
  }
  if (n - k > max_field_degree)
    throw InputError(fmt::format("n - k can be at most {}", max_field_degree));
  FieldMatrix parities(k, n - k);
  std::vector<Element> column(n - k);
  column.back() = 1;
  for (std::uint32_t i = 0; i < k && advance_column(column, field->size()); ++i)
    add_multiple(*field, column, field->negate(1), parities[i]);
  return make_matrix_code(StandardForm::from_parities(field, std::move(parities)), 3, 1);
}

std::shared_ptr<const Codec> make_hamming(Arguments& arguments) {
  if (arguments.size("q") > 2) return make_nonbinary_hamming(arguments);
  const std::uint32_t k = arguments.size("k");
  const unsigned m = count_check_bits(arguments.size("n"), k, 0);
  if (const std::uint32_t n = k + m; n >= 4 && m == smallest_field_degree(n - 1) + 1) {
    arguments.note(fmt::format(
        "hamming({0},{1}): built a shortened Hamming code of distance 3; for the extended one of "
        "distance 4, which also detects two errors, write secded({0},{1})",
        n, k));
  }
  return std::make_shared<ColumnCodec>(cyclic_columns(k, m), m, 3, generator_fact(m));
}

std::shared_ptr<const Codec> make_secded(Arguments& arguments) {
  const std::uint32_t k = arguments.size("k");
  const unsigned m = count_check_bits(arguments.size("n"), k, 1);
  if (arguments.text("layout") == "hsiao") {
    return std::make_shared<ColumnCodec>(hsiao_columns(k, m + 1), m + 1, 4);
  }
  // The overall parity counts a message bit itself and each check bit that it sets.
  std::vector<std::uint32_t> columns = cyclic_columns(k, m);
  for (std::uint32_t& column : columns) column = column << 1 | (1 + std::popcount(column)) % 2;
  return std::make_shared<ColumnCodec>(columns, m + 1, 4, generator_fact(m));
}

}  // namespace

void register_hamming(Registry& registry) {
  const Parameter k = Parameter::integer("k", 1, max_length, "message symbols").unnamed();
  add_binary_code(
      registry,
      {"hamming",
       "corrects 1 error; shortened when n < 2^(n-k) - 1",
       {Parameter::integer("n", 3, max_length, "length in symbols").unnamed(), k},
       {"hamming(7,4)", "hamming(71,64)", "hamming(7,4, decoder=ml)", "hamming(31,26, decoder=ml)",
        "hamming(13,10, q=3)", "hamming(18,15, q=4)", "hamming(30,27, q=929)"}},
      make_hamming, {alphabet_parameter()});
  add_binary_code(
      registry,
      {"secded",
       "corrects 1 error and detects 2",
       {Parameter::integer("n", 4, max_length + 1, "length in bits").unnamed(), k,
        Parameter::choice("layout", {"hamming", "hsiao"},
                          "a Hamming code and a parity bit, or Hsiao's light odd-weight columns")},
       {"secded(39,32)", "secded(72,64, layout=hsiao)"}},
      make_secded);
}

}  // namespace fecsim
