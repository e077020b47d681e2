#include <fmt/format.h>

#include <algorithm>

#include "fecsim/codecs/baselines/repetition.hpp"
#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/lookup/column_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"

namespace fecsim {
namespace {

constexpr std::uint32_t max_nonbinary_baseline = 4096;

Parameter length(std::int64_t least) {
  return Parameter::integer("n", least, max_frame_bits, "length in symbols").unnamed();
}

/// An MDS code in which each check is the sum of the message, or minus that.
std::shared_ptr<const Codec> make_nonbinary_baseline(const Arguments& arguments, std::uint32_t k,
                                                     bool is_negated) {
  const FieldPointer field = take_symbol_field(arguments);
  const std::uint32_t n = arguments.size("n");
  if (n > max_nonbinary_baseline)
    throw InputError(fmt::format("with q above 2, n can be at most {}", max_nonbinary_baseline));
  FieldMatrix parities(k, n - k);
  for (std::uint32_t i = 0; i < k; ++i)
    std::ranges::fill(parities[i], is_negated ? field->negate(1) : 1);
  return make_matrix_code(StandardForm::from_parities(field, std::move(parities)), n - k + 1,
                          (n - k) / 2);
}

std::shared_ptr<const Codec> make_repetition(Arguments& arguments) {
  if (arguments.size("q") > 2) return make_nonbinary_baseline(arguments, 1, false);
  return std::make_shared<Repetition>(arguments.size("n"));
}

std::shared_ptr<const Codec> make_parity(Arguments& arguments) {
  const std::uint32_t k = arguments.size("n") - 1;
  if (arguments.size("q") > 2) return make_nonbinary_baseline(arguments, k, true);
  return std::make_shared<ColumnCodec>(std::vector<std::uint32_t>(k, 1), 1, 2);
}

}  // namespace

void register_baselines(Registry& registry) {
  add_binary_code(registry, {"uncoded", "no protection at all", {length(1)}, {"uncoded(64)"}},
                  [](Arguments& arguments) {
                    const std::vector<std::uint32_t> columns(arguments.size("n"), 0);
                    return std::make_shared<ColumnCodec>(columns, 0, 1);
                  });
  add_binary_code(registry,
                  {"repetition",
                   "one symbol sent n times; it fails unless over half of them agree",
                   {length(1)},
                   {"repetition(5)", "repetition(4)", "repetition(6, q=49)"}},
                  make_repetition, {alphabet_parameter()});
  add_binary_code(registry,
                  {"parity",
                   "n symbols that sum to 0; detects only",
                   {length(2)},
                   {"parity(9)", "parity(6, q=7)"}},
                  make_parity, {alphabet_parameter()});
}

}  // namespace fecsim
