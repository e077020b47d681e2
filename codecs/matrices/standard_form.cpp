#include "fecsim/codecs/matrices/standard_form.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/core/error.hpp"
#include "fecsim/core/words/encoding.hpp"
#include "fecsim/core/words/prime_powers.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"

namespace fecsim {
namespace {

constexpr double max_matrix_entries = 0x1p25;
/// Bits that the encoder may have to write, for a code that needs no elimination.
constexpr double max_encoded_bits = 0x1p32;

FieldMatrix select_columns(const FieldMatrix& matrix, std::size_t rows,
                           std::span<const std::uint32_t> columns) {
  FieldMatrix selected(rows, columns.size());
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) selected[row][i] = matrix[row][columns[i]];
  }
  return selected;
}

/// Of rows whose first ones are reduced on these pivots.
StandardForm form_on(FieldPointer field, const FieldMatrix& rows, std::vector<std::uint32_t> pivots,
                     std::size_t n) {
  StandardForm form{std::move(field), std::move(pivots)};
  form.checks = other_positions(form.information, n);
  form.parities = select_columns(rows, form.k(), form.checks);
  return form;
}

/// For each row, the first column that has a one there and nothing else; none if a row has none.
std::vector<std::uint32_t> find_unit_columns(const FieldMatrix& rows) {
  std::vector<std::uint32_t> weights(rows.columns());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] += rows[row][i] != 0 ? 1 : 0;
  }
  std::vector<std::uint32_t> units;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    std::uint32_t column = 0;
    while (column < weights.size() && (weights[column] != 1 || rows[row][column] != 1)) ++column;
    if (column == weights.size()) return {};
    units.push_back(column);
  }
  return units;
}

FieldMatrix generator_columns(const Codec& codec, std::span<const std::uint32_t> columns) {
  constexpr std::uint32_t batch = 256;
  const CodeInfo& code = codec.info();
  FieldMatrix rows(code.k, columns.size());
  for (std::uint32_t first = 0; first < code.k; first += batch) {
    Words messages(std::min(batch, code.k - first), code.k, code.symbol_bits);
    for (std::uint32_t i = 0; i < messages.size(); ++i) messages[i].add(first + i, 1);
    const Words words = codewords_of(codec, messages);
    for (std::uint32_t i = 0; i < words.size(); ++i) {
      for (std::size_t j = 0; j < columns.size(); ++j) rows[first + i][j] = words[i][columns[j]];
    }
  }
  return rows;
}

template <typename Change>
Words with_each_symbol(Words words, const Change& change) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (std::uint32_t j = 0; j < words[i].size(); ++j) words[i].set(j, change(words[i][j]));
  }
  return words;
}

// Doubling a message whose symbols lack their top bit multiplies it by alpha, whatever the field's
// polynomial. Where the word has a top bit, it then shows that polynomial.
Field guess_binary_field(const Codec& codec, const Words& messages) {
  const unsigned m = codec.info().symbol_bits;
  const Words halves = with_each_symbol(messages, [](Symbol symbol) { return symbol >> 1; });
  const Words words = codewords_of(codec, halves);
  const Words doubled =
      codewords_of(codec, with_each_symbol(halves, [](Symbol symbol) { return symbol << 1; }));
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (std::uint32_t j = 0; j < words[i].size(); ++j) {
      if (words[i][j] >> (m - 1) == 0) continue;
      try {
        return {m, std::uint64_t{words[i][j]} << 1 ^ doubled[i][j]};
      } catch (const InputError&) {
        return Field(m);  // over which it will not be linear either
      }
    }
  }
  return Field(m);
}

}  // namespace

std::optional<StandardForm> StandardForm::from_generator(FieldPointer field,
                                                         const FieldMatrix& generator) {
  const std::size_t k = generator.rows();
  const std::size_t n = generator.columns();
  if (std::vector<std::uint32_t> units = find_unit_columns(generator); !units.empty())
    return form_on(std::move(field), generator, std::move(units), n);
  // Each row carries its message behind it, through the elimination.
  FieldMatrix rows(k, n + k);
  for (std::size_t row = 0; row < k; ++row) {
    std::ranges::copy(generator[row], rows[row].begin());
    rows[row][n + row] = 1;
  }
  std::vector<std::uint32_t> pivots = row_reduce(*field, rows, all_positions(n));
  if (pivots.size() < k) return std::nullopt;
  StandardForm form = form_on(std::move(field), rows, std::move(pivots), n);
  form.mixing = select_columns(generator, k, form.information);
  form.unmixing = select_columns(rows, k, other_positions(all_positions(n), n + k));
  return form;
}

StandardForm StandardForm::spanned_by(FieldPointer field, FieldMatrix rows) {
  std::vector<std::uint32_t> pivots = row_reduce(*field, rows, all_positions(rows.columns()));
  return form_on(std::move(field), rows, std::move(pivots), rows.columns());
}

// The last positions that can be checks leave the first that can be information.
StandardForm StandardForm::orthogonal_to(FieldPointer field, FieldMatrix rows) {
  std::vector<std::uint32_t> backwards = all_positions(rows.columns());
  std::ranges::reverse(backwards);
  StandardForm form{std::move(field)};
  form.checks = row_reduce(*form.field, rows, backwards);
  form.information = other_positions(form.checks, rows.columns());
  form.parities = FieldMatrix(form.k(), form.checks.size());
  for (std::uint32_t i = 0; i < form.k(); ++i) {
    for (std::size_t j = 0; j < form.checks.size(); ++j)
      form.parities[i][j] = form.field->negate(rows[j][form.information[i]]);
  }
  return form;
}

StandardForm StandardForm::from_parities(FieldPointer field, FieldMatrix parities) {
  StandardForm form{std::move(field), all_positions(parities.rows())};
  form.checks = other_positions(form.information, parities.rows() + parities.columns());
  form.parities = std::move(parities);
  return form;
}

FieldMatrix StandardForm::basis() const {
  FieldMatrix rows(k(), n());
  for (std::uint32_t i = 0; i < k(); ++i) {
    rows[i][information[i]] = 1;
    for (std::size_t j = 0; j < checks.size(); ++j) rows[i][checks[j]] = parities[i][j];
  }
  return rows;
}

FieldMatrix StandardForm::check_columns(const std::vector<std::uint32_t>& positions) const {
  const std::vector<std::uint32_t> place_of = places();
  FieldMatrix rows(checks.size(), positions.size());
  for (std::size_t column = 0; column < positions.size(); ++column) {
    const std::uint32_t place = place_of[positions[column]];
    if (place >= k()) rows[place - k()][column] = 1;
    for (std::size_t j = 0; place < k() && j < checks.size(); ++j)
      rows[j][column] = field->negate(parities[place][j]);
  }
  return rows;
}

std::vector<std::uint32_t> StandardForm::places() const {
  std::vector<std::uint32_t> by_position(n());
  for (std::uint32_t i = 0; i < n(); ++i)
    by_position[i < k() ? information[i] : checks[i - k()]] = i;
  return by_position;
}

bool can_be_reduced(double rows, double columns, std::uint32_t q) {
  return rows * columns <= max_matrix_entries &&
         rows * rows * columns <= (q == 2 ? 0x1p35 : 0x1p30);
}

void require_reducible(std::size_t rows, std::size_t columns, std::uint32_t q) {
  if (can_be_reduced(static_cast<double>(rows), static_cast<double>(columns), q)) return;
  throw InputError(fmt::format(
      "it needs a matrix of {} rows and {} columns, and the limits are 2^25 entries and 2^{} for "
      "rows^2 * columns",
      rows, columns, q == 2 ? 35 : 30));
}

FieldPointer find_linear_field(const Codec& codec) {
  const CodeInfo& code = codec.info();
  if (!as_prime_power(code.symbol_values())) return nullptr;
  Random random(1);
  const std::size_t count = std::clamp<std::size_t>((1U << 16) / code.frame_bits(), 1, 64);
  const Words some = random_messages(random, count, code);
  const Words others = random_messages(random, count, code);
  auto field = std::make_shared<const Field>(code.alphabet.is_bits() && code.symbol_bits > 1
                                                 ? guess_binary_field(codec, some)
                                                 : Field::of_size(code.symbol_values()));
  const auto combine = [&](Words a, const Words& b) {
    const Log alpha = field->log(field->power_of_alpha(1));
    if (field->size() > 2)
      a = with_each_symbol(std::move(a), [&](Symbol x) { return field->multiply(x, alpha); });
    return sum_of_words(std::move(a), b, code.alphabet);
  };
  const bool is_linear = codewords_of(codec, combine(some, others)) ==
                         combine(codewords_of(codec, some), codewords_of(codec, others));
  return is_linear ? field : nullptr;
}

std::optional<FieldMatrix> generator_over_field(const Codec& codec) {
  const CodeInfo& code = codec.info();
  if (!can_be_reduced(code.k, code.n, code.symbol_values())) return std::nullopt;
  return generator_columns(codec, all_positions(code.n));
}

std::optional<StandardForm> standard_form_of(const Codec& codec, FieldPointer field) {
  const CodeInfo& code = codec.info();
  if (!code.systematic) {
    const std::optional<FieldMatrix> generator = generator_over_field(codec);
    return generator ? StandardForm::from_generator(std::move(field), *generator) : std::nullopt;
  }
  const double checks = code.n - code.k;
  const double cost_of_bit = code.symbol_bits == 1 ? std::max(checks / 512, 1.0) : 8 + checks / 8;
  if (code.k * checks > max_matrix_entries ||
      1.0 * code.k * code.frame_bits() * cost_of_bit > max_encoded_bits)
    return std::nullopt;
  StandardForm form{std::move(field), code.message_positions.empty() ? all_positions(code.k)
                                                                     : code.message_positions};
  form.checks = other_positions(form.information, code.n);
  form.parities = generator_columns(codec, form.checks);
  return form;
}

}  // namespace fecsim
