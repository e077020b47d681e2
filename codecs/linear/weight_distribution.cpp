#include "fecsim/codecs/linear/weight_distribution.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <numbers>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/algebra/hadamard.hpp"
#include "fecsim/codecs/matrices/code_matrices.hpp"

namespace fecsim {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
using Histogram = std::vector<std::uint64_t>;

constexpr std::uint32_t max_dimension = 26;
constexpr double max_weighing_steps = 0x1p27;

// The sum u of rows has weight (n - F(u)) / 2, where F is the Walsh-Hadamard transform of how often
// each column occurs. It is taken in slices that fit the cache.
Histogram weights_of_span(const SparseWords& rows, std::uint32_t n) {
  const auto columns = packed_columns<std::uint32_t>(rows, n);
  const std::size_t low_bits = std::min<std::size_t>(rows.size(), 16);
  std::vector<std::int32_t> slice(std::size_t{1} << low_bits);
  Histogram weights(n + 1);
  for (std::uint32_t high = 0; high >> (rows.size() - low_bits) == 0; ++high) {
    std::fill(slice.begin(), slice.end(), 0);
    for (const std::uint32_t column : columns) {
      slice[column % slice.size()] += 1 - 2 * __builtin_parity(column >> low_bits & high);
    }
    walsh_hadamard(std::span(slice));
    for (const std::int32_t balance : slice) ++weights[(std::int64_t{n} - balance) / 2];
  }
  return weights;
}

/// The weights of the span of independent rows, over a field larger than GF(2). Multiples of a word
/// weigh the same, and one pass over a word tells where each multiple of the last row cancels it.
class SpanWeigher {
 public:
  SpanWeigher(const Field& field, const FieldMatrix& rows)
      : field_(field),
        rows_(rows),
        sums_(rows.rows(), rows.columns()),
        weights_(rows.columns() + 1) {
    weights_[0] = 1;
    for (std::size_t lead = 0; lead < rows.rows(); ++lead) extend(rows[lead], lead + 1);
  }

  const Histogram& weights() const { return weights_; }

 private:
  void extend(std::span<const Element> sum, std::size_t row) {
    if (row == rows_.rows()) {
      weights_[sum.size() - std::ranges::count(sum, 0)] += field_.order();
    } else if (row + 1 == rows_.rows()) {
      weigh_with_last_row(sum);
    } else {
      for (std::uint32_t factor = 0; factor < field_.size(); ++factor) {
        std::ranges::copy(sum, sums_[row].begin());
        add_multiple(field_, rows_[row], static_cast<Element>(factor), sums_[row]);
        extend(sums_[row], row + 1);
      }
    }
  }

  void weigh_with_last_row(std::span<const Element> sum) {
    const std::span<const Element> last = rows_[rows_.rows() - 1];
    cancelled_.assign(field_.size(), 0);
    std::size_t most = sum.size();
    for (std::size_t i = 0; i < sum.size(); ++i) {
      if (last[i] != 0) ++cancelled_[field_.divide(sum[i], last[i])];
      if (last[i] == 0 && sum[i] == 0) --most;
    }
    for (const std::uint32_t zeros : cancelled_) weights_[most - zeros] += field_.order();
  }

  const Field& field_;
  const FieldMatrix& rows_;
  FieldMatrix sums_;
  Histogram weights_;
  std::vector<std::uint32_t> cancelled_;
};

// A(w) = sum over j of B(j) K(w, j) / |dual|. The Krawtchouk polynomials follow
// (w + 1) K(w + 1) = ((n - w)(q - 1) + w - q j) K(w) - (q - 1)(n - w + 1) K(w - 1).
std::vector<Integer> macwilliams(const Histogram& dual, std::size_t size, std::int64_t q = 2) {
  const auto n = static_cast<std::int64_t>(dual.size() - 1);
  std::vector<Integer> counts(size);
  for (std::int64_t j = 0; j <= n; ++j) {
    Integer before = 0;
    Integer term = dual[j];
    for (std::int64_t w = 0; dual[j] != 0 && w < static_cast<std::int64_t>(size); ++w) {
      counts[w] += term;
      before *= (q - 1) * (w - n - 1);
      before += term * ((n - w) * (q - 1) + w - q * j);
      before /= w + 1;
      before.swap(term);
    }
  }
  const Integer dual_size = counts[0];
  for (Integer& count : counts) count /= dual_size;
  return counts;
}

// A(w) = C(n, w) (q - 1) T(w), where T(w) is the sum over j <= w - d of
// (-1)^j C(w - 1, j) q^(w - d - j), and so T(w + 1) = (q - 1) T(w) + (-1)^(w + 1 - d) C(w - 1, d -
// 2).
std::vector<Integer> mds_weights(const CodeInfo& code, std::size_t size) {
  const std::uint32_t q = code.symbol_values();
  const std::uint32_t d = code.distance;
  std::vector<Integer> counts(size);
  counts[0] = 1;
  Integer supports = 1;
  Integer sum = 1;
  Integer step = d - 1;
  for (std::uint32_t w = 1; w < size; ++w) {
    supports = supports * (code.n - w + 1) / w;
    if (w < d) continue;
    counts[w] = supports * sum * (q - 1);
    sum *= q - 1;
    sum -= step;
    step *= -std::int64_t{w};
    step /= w + 2 - d;
  }
  return counts;
}

Histogram weights_of_span(const Field& field, const FieldMatrix& rows) {
  if (field.size() > 2) return SpanWeigher(field, rows).weights();
  SparseWords ones;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    for (std::uint32_t i = 0; i < rows.columns(); ++i) {
      if (rows[row][i] != 0) ones.add({i});
    }
    ones.end_word();
  }
  return weights_of_span(ones, rows.columns());
}

std::vector<Integer> count_weights(const StandardForm& form, std::size_t size) {
  if (form.k() > form.checks.size())
    return macwilliams(weights_of_span(*form.field, form.check_rows()), size, form.field->size());
  const Histogram weights = weights_of_span(*form.field, form.basis());
  return {weights.data(), weights.data() + size};
}

std::optional<std::vector<Integer>> count_weights(const Codec& codec, std::size_t size) {
  const CodeInfo& code = codec.info();
  if (!code.codeword_independent) return std::nullopt;
  if (code.distance == code.n - code.k + 1) return mds_weights(code, size);
  if (!can_count_weights(code.n, code.k, code.symbol_values())) return std::nullopt;
  if (code.symbol_bits > 1) {
    const FieldPointer field = find_linear_field(codec);
    const std::optional<StandardForm> form = field ? standard_form_of(codec, field) : std::nullopt;
    return form ? std::optional(count_weights(*form, size)) : std::nullopt;
  }
  if (code.k <= code.n - code.k) {
    const auto generator = generator_matrix(codec);
    if (!generator) return std::nullopt;
    const Histogram weights = weights_of_span(*generator, code.n);
    return std::vector<Integer>(weights.data(), weights.data() + size);
  }
  if (const auto own = codec.check_matrix(); own && own->size() == code.n - code.k) {
    return macwilliams(weights_of_span(*own, code.n), size);
  }
  const auto checks = independent_checks(codec);
  if (!checks) return std::nullopt;
  return macwilliams(weights_of_span(to_sparse(*checks), code.n), size);
}

double log_of(const Integer& count) {
  if (count == 0) return -HUGE_VAL;
  const unsigned dropped = std::max<unsigned>(msb(count), 62) - 62;
  return std::log((count >> dropped).convert_to<double>()) + dropped * std::numbers::ln2;
}

}  // namespace

std::optional<std::uint32_t> WeightDistribution::minimum_distance() const {
  for (std::uint32_t weight = 1; weight < counts.size(); ++weight) {
    if (counts[weight] != "0") return weight;
  }
  return std::nullopt;
}

std::optional<WeightDistribution> weight_distribution(const Codec& codec,
                                                      std::uint32_t max_weight) {
  const auto counts = count_weights(codec, std::min(max_weight, codec.info().n) + 1);
  if (!counts) return std::nullopt;
  WeightDistribution distribution;
  for (const Integer& count : *counts) {
    distribution.counts.push_back(count.str());
    distribution.logs.push_back(log_of(count));
  }
  return distribution;
}

std::optional<std::uint32_t> minimum_distance(const Codec& codec) {
  const auto distribution = weight_distribution(codec, codec.info().n - codec.info().k + 1);
  return distribution ? distribution->minimum_distance() : std::nullopt;
}

bool can_count_weights(std::uint32_t n, std::uint32_t k, std::uint32_t q) {
  const std::uint32_t dimension = std::min(k, n - k);
  if (q == 2) return dimension <= max_dimension;
  return std::pow(q, dimension - 1.0) / (q - 1) * (n + q) <= max_weighing_steps;
}

std::optional<std::uint32_t> minimum_distance(const StandardForm& form) {
  if (!can_count_weights(form.n(), form.k(), form.field->size())) return std::nullopt;
  const std::vector<Integer> counts = count_weights(form, form.checks.size() + 2);
  std::uint32_t weight = 1;
  while (counts.at(weight) == 0) ++weight;
  return weight;
}

}  // namespace fecsim
