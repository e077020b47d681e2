#include <fmt/format.h>

#include <array>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/locators/pair_locator.hpp"
#include "fecsim/codecs/linear/column_sums.hpp"
#include "fecsim/codecs/linear/cyclic_encoder.hpp"
#include "fecsim/codecs/linear/field_arguments.hpp"
#include "fecsim/codecs/linear/linear_codec.hpp"
#include "fecsim/codecs/soft/soft_codec.hpp"
#include "fecsim/core/support/lazy.hpp"

namespace fecsim {
namespace {

constexpr unsigned least_modified_degree = 4;

struct ModifiedTables {
  ModifiedTables(const Field& field, std::uint32_t n) : locator(field, -1), columns(n) {
    for (std::uint32_t position = 0; position < n; ++position) {
      const std::int64_t power = n - 1 - position;
      columns[position] = field.power_of_alpha(power) |
                          std::uint64_t{field.power_of_alpha(-power)} << 16 |
                          std::uint64_t{1} << 32;
    }
  }

  PairLocator locator;                 // its table is indexed by S1 S-1
  std::vector<std::uint64_t> columns;  // S1, S-1 and the parity, 16 bits apart
};

/// The parity says whether to look for one error or for two.
class ModifiedDecoder final : public SparseDecoder {
 public:
  explicit ModifiedDecoder(const ModifiedTables& tables) : tables_(tables) {}

  void decode(const SparseWords& received, SparseDecoding& result) override {
    syndromes_.compute(received, tables_.columns);
    const auto n = static_cast<std::uint32_t>(tables_.columns.size());
    const std::size_t count = received.size();
    Status* statuses = result.verdicts.statuses.data();
    auto corrections = result.corrections.writer(count, 2 * count);
    for (std::size_t word = 0; word < count; ++word) {
      const std::uint64_t syndrome = syndromes_[word];
      const auto found = tables_.locator.locate(static_cast<Element>(syndrome),
                                                static_cast<Element>(syndrome >> 16));
      const auto odd = static_cast<std::uint32_t>(syndrome >> 32);
      const std::uint32_t first = found.high ^ ((found.high ^ found.single) & -odd);
      const unsigned located = first < n ? 1 : 0;
      corrections.add_if(located != 0, n - 1 - first);
      corrections.add_if((located & ~odd) != 0, n - 1 - found.low);
      corrections.end_word();
      statuses[word] = status_of((located != 0) != (syndrome == 0), located);
    }
    result.corrections.commit(corrections);
  }

 private:
  const ModifiedTables& tables_;
  ColumnSums<std::uint64_t> syndromes_;
};

class ModifiedBch final : public BinaryLinearCodec {
 public:
  ModifiedBch(Field field, std::uint32_t n)
      : BinaryLinearCodec(bounded_distance_code(n, n - 2 * field.degree() - 1, 6, 2)),
        field_(std::move(field)) {}

  void encode(const Words& messages, Words& words) const override {
    encoder_->encode(messages, words);
  }

  std::vector<Fact> facts() const override {
    return cyclic_code_facts(field_, to_hex(generator()));
  }

  std::optional<SparseWords> check_matrix() const override {
    const unsigned m = field_.degree();
    SparseWords columns;
    for (const std::uint64_t column : tables_->columns) {
      add_ones(columns, 0, static_cast<Element>(column), m);
      add_ones(columns, m, static_cast<Element>(column >> 16), m);
      columns.add({2 * m});
      columns.end_word();
    }
    return transpose(columns, 2 * m + 1);
  }

 private:
  std::unique_ptr<SparseDecoder> make_error_decoder() const override {
    return std::make_unique<ModifiedDecoder>(*tables_);
  }

  Polynomial generator() const {
    return minimal_polynomial(field_, std::array{field_.order() - 1, 0U, 1U});
  }

  Field field_;
  Lazy<CyclicEncoder> encoder_{[this] { return CyclicEncoder(Field(1), generator()); }};
  Lazy<ModifiedTables> tables_{[this] { return ModifiedTables(field_, info().n); }};
};

std::shared_ptr<const Codec> make_modified_bch(Arguments& arguments) {
  if (!arguments.has("m")) {
    const std::optional<unsigned> degree = degree_of_field_polynomial(arguments);
    if (!arguments.has("n") && !degree) throw InputError("give m or n, as in modified-bch(m=8)");
    const unsigned fitting = arguments.has("n") ? smallest_field_degree(arguments.size("n")) : 0;
    arguments.set("m",
                  std::int64_t{std::max({fitting, degree.value_or(0), least_modified_degree})});
  }
  const unsigned m = arguments.size("m");
  const std::int64_t longest = (1 << m) - 1;
  const std::int64_t n = arguments.take_integer_or("n", longest);
  if (n > longest || n < 2 * m + 2) {
    throw InputError(fmt::format("with m = {}, n must be from {} to {}", m, 2 * m + 2, longest));
  }
  return std::make_shared<ModifiedBch>(take_field(arguments, m), n);
}

}  // namespace

void register_modified_bch(Registry& registry) {
  add_binary_code(
      registry,
      {"modified-bch",
       "corrects 2 errors and detects 3; with 2m + 1 check bits, by one table look-up",
       {Parameter::integer("m", least_modified_degree, max_field_degree, "the field is GF(2^m)")
            .optional(),
        Parameter::integer("n", 10, (1 << max_field_degree) - 1,
                           "length in bits; by default 2^m - 1")
            .optional(),
        field_polynomial_parameter()},
       {"modified-bch(m=8)", "modified-bch(n=79)"}},
      make_modified_bch);
}

}  // namespace fecsim
