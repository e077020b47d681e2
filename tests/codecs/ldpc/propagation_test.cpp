#include "fecsim/codecs/ldpc/decoders/propagation.hpp"

#include <cmath>
#include <numeric>

#include "fecsim/codecs/ldpc/graphs/circulant_runs.hpp"
#include "fecsim/codecs/ldpc/graphs/framed_code.hpp"
#include "fecsim/codecs/ldpc/graphs/random_graphs.hpp"
#include "fecsim/codecs/matrices/matrix_file.hpp"
#include "fecsim/codecs/standards/tables/tables.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

using Rule = LdpcSettings::Rule;

/// Belief propagation as the textbook has it, one edge at a time.
class PlainPropagation {
 public:
  /// Layered decoding takes so many rows at once.
  PlainPropagation(const TannerGraph& graph, const LdpcSettings& settings,
                   std::size_t rows_at_once = 1)
      : graph_(graph), settings_(settings), rows_at_once_(rows_at_once) {}

  /// Gives the iterations, or nothing if it fails, and leaves the sums.
  std::optional<std::uint32_t> decode(std::span<const Llr> llrs) {
    std::vector<float> channel(graph_.columns.size());
    for (std::size_t bit = 0; bit < llrs.size(); ++bit) channel[bit] = quantised(llrs[bit].value);
    sums = channel;
    messages_.assign(graph_.rows.symbols().size(), 0);
    for (std::uint32_t iterations = 0;; ++iterations) {
      if (is_solved()) return iterations;
      if (iterations == settings_.iterations) return std::nullopt;
      std::vector<float> next = channel;
      for (std::size_t row = 0; row < graph_.rows.size(); row += rows_at_once_)
        rows_at_once_ > 1 ? update_block_row(row) : update(row, settings_.is_layered ? sums : next);
      if (!settings_.is_layered) sums = next;
    }
  }

  std::vector<float> sums;

 private:
  float quantised(float llr) const {
    if (!settings_.is_int8 || llr == 0) return llr;
    return std::copysign(
        std::clamp<float>(std::nearbyint(std::abs(llr) * int8_steps), 1, int8_channel_limit), llr);
  }
  float fitted(float sum) const {
    return settings_.is_int8 ? std::clamp<float>(sum, -int8_sum_limit, int8_sum_limit) : sum;
  }

  bool is_solved() const {
    for (std::size_t row = 0; row < graph_.rows.size(); ++row) {
      bool parity = false;
      for (const SparseSymbol bit : graph_.rows[row]) parity ^= sums[bit.position] < 0;
      if (parity) return false;
    }
    return std::ranges::count(sums, 0) == 0;
  }

  // Rounding makes the order count: the inputs before the edge, those after it, and then both.
  static float byte_message(const std::vector<float>& inputs, std::size_t edge) {
    const auto term = [](float size) {
      return std::round(int8_steps * std::log1p(std::exp(-size / int8_steps)));
    };
    const auto box_plus = [&](float a, float b) {
      const float size = std::min(std::abs(a), std::abs(b)) + term(std::abs(a) + std::abs(b)) -
                         term(std::abs(std::abs(a) - std::abs(b)));
      return std::copysign(size, a * b);
    };
    const float before =
        std::accumulate(inputs.begin(), inputs.begin() + edge, float{int8_sum_limit}, box_plus);
    const float after =
        std::accumulate(inputs.rbegin(), inputs.rend() - edge - 1, float{int8_sum_limit}, box_plus);
    return std::clamp<float>(box_plus(before, after), -int8_message_limit, int8_message_limit);
  }

  float message(const std::vector<float>& inputs, std::size_t edge) const {
    if (settings_.rule == Rule::sum_product && settings_.is_int8) return byte_message(inputs, edge);
    float least = float_limit;
    double product = 1;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (i == edge) continue;
      least = std::min(least, std::abs(inputs[i]));
      product *= settings_.rule == Rule::sum_product ? std::tanh(inputs[i] / 2.0)
                                                     : std::copysign(1, inputs[i]);
    }
    if (settings_.rule == Rule::sum_product)
      return static_cast<float>(std::clamp(2 * std::atanh(product), -28.0, 28.0));
    const float size = settings_.is_int8
                           ? std::min<float>(std::floor(least * settings_.scale + 0.5F) -
                                                 settings_.offset * int8_steps,
                                             int8_message_limit)
                           : least * settings_.scale - settings_.offset;
    return static_cast<float>(product) * std::max(size, 0.0F);
  }

  float input_of(std::uint32_t bit, float message) const {
    const float sum = sums[bit];
    return settings_.is_int8 && std::abs(sum) == int8_sum_limit ? sum : fitted(sum - message);
  }

  std::vector<float> inputs_of(std::size_t row) const {
    std::vector<float> inputs;
    const float* messages = &messages_[graph_.rows.starts()[row]];
    for (const SparseSymbol bit : graph_.rows[row])
      inputs.push_back(input_of(bit.position, *messages++));
    return inputs;
  }

  void add(float before, float output, float& sum, float& message) const {
    sum = fitted(before + output);
    message = settings_.is_int8 ? sum - before : output;
  }

  void update(std::size_t row, std::vector<float>& next) {
    const SparseWord bits = graph_.rows[row];
    const std::vector<float> inputs = inputs_of(row);
    for (std::size_t i = 0; i < bits.size(); ++i) {
      float& sum = next[bits[i].position];
      add(settings_.is_layered ? inputs[i] : sum, message(inputs, i), sum,
          messages_[graph_.rows.starts()[row] + i]);
    }
  }

  // All checks read the sums, and then each circulant adds its outputs.
  void update_block_row(std::size_t first) {
    const std::size_t size = rows_at_once_;
    std::vector<std::vector<float>> inputs;
    for (std::size_t row = 0; row < size; ++row) inputs.push_back(inputs_of(first + row));
    for (const SparseSymbol start : graph_.rows[first]) {
      for (std::size_t row = 0; row < size; ++row) {
        const std::uint32_t bit = start.position / size * size + (start.position + row) % size;
        const SparseWord bits = graph_.rows[first + row];
        const std::size_t i = std::ranges::find(bits, bit, &SparseSymbol::position) - bits.begin();
        float& kept = messages_[graph_.rows.starts()[first + row] + i];
        add(input_of(bit, kept), message(inputs[row], i), sums[bit], kept);
      }
    }
  }

  const TannerGraph& graph_;
  LdpcSettings settings_;
  std::size_t rows_at_once_;
  std::vector<float> messages_;
};

/// The frames on which the kernel differs from the plain version in status, iterations or word.
std::size_t count_disagreements(const LdpcSettings& settings) {
  MatrixFile matrix = parse_qc(standard_table("wifi/648-1_2.qc"));
  const TannerGraph graph(std::move(matrix.columns), matrix.num_rows, 27);
  const std::uint32_t n = graph.num_sent;
  const std::size_t count = 100;
  Random random(5);
  const std::vector<Llr> llrs = awgn_llrs(random, Words(count, n), -0.6);
  std::vector<WordBatch> results;
  on_every_target([&] {
    results.push_back(decode_llrs(*make_lanes_decoder({}, graph, settings), {.n = n}, llrs));
    if (settings.is_layered)
      results.push_back(decode_llrs(
          *make_circulant_decoder({}, graph, settings, CirculantRuns(graph)), {.n = n}, llrs));
  });
  for (const WordBatch& result : results) {
    EXPECT_EQ(result.words, results[0].words);
    EXPECT_EQ(result.verdicts.iterations, results[0].verdicts.iterations);
  }

  PlainPropagation plain(graph, settings);
  std::size_t disagreements = 0;
  std::size_t failures = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto iterations = plain.decode(std::span(llrs).subspan(i * n, n));
    bool agrees = (results[0].verdicts.statuses[i] != Status::failed) == iterations.has_value() &&
                  results[0].verdicts.iterations[i] == iterations.value_or(settings.iterations);
    for (std::uint32_t bit = 0; bit < n; ++bit) {
      agrees &= (results[0].words[i][bit] != 0) ==
                ((plain.sums[bit] != 0 ? plain.sums[bit] : llrs[i * n + bit].value) < 0);
    }
    disagreements += agrees ? 0 : 1;
    failures += iterations ? 0 : 1;
  }
  EXPECT_GT(failures, 0U);
  EXPECT_LT(failures, count);
  return disagreements;
}

TEST(Propagation, MinSumMatchesThePlainVersionExactly) {
  for (const bool is_layered : {true, false}) {
    for (const bool is_int8 : {true, false}) {
      EXPECT_EQ(count_disagreements({Rule::min_sum, is_layered, is_int8, 8, 0.75F, 0}), 0U);
      EXPECT_EQ(count_disagreements({Rule::min_sum, is_layered, is_int8, 8, 1, 0.5F}), 0U);
    }
  }
}

// Rounding may tip a bit whose sum is near zero.
TEST(Propagation, SumProductMatchesTheTanhRule) {
  EXPECT_LE(count_disagreements({Rule::sum_product, true, false, 6}), 2U);
  EXPECT_LE(count_disagreements({Rule::sum_product, false, false, 8}), 2U);
  EXPECT_EQ(count_disagreements({Rule::sum_product, true, true, 6}), 0U);
}

void expect_both_decoders_to_agree(const TannerGraph& graph, double esn0) {
  const std::uint32_t n = graph.num_sent;
  Random random(8);
  const std::vector<Llr> llrs = awgn_llrs(random, Words(3, n), esn0);
  for (const bool is_int8 : {true, false}) {
    for (const Rule rule : {Rule::min_sum, Rule::sum_product}) {
      const LdpcSettings settings{rule, true, is_int8, 4, rule == Rule::min_sum ? 0.75F : 1};
      const WordBatch expected =
          decode_llrs(*make_lanes_decoder({}, graph, settings), {.n = n}, llrs);
      on_every_target([&] {
        const WordBatch result = decode_llrs(
            *make_circulant_decoder({}, graph, settings, CirculantRuns(graph)), {.n = n}, llrs);
        EXPECT_TRUE(result.words == expected.words);
        EXPECT_EQ(result.verdicts.iterations, expected.verdicts.iterations);
      });
    }
  }
}

TannerGraph with_two_circulants_in_a_block() {
  Framing doubled;
  doubled.lift({{0, 0, 3},
                {0, 0, 40},
                {0, 1, 7},
                {0, 2, 0},
                {1, 0, 149},
                {1, 1, 80},
                {1, 3, 0},
                {1, 3, 1},
                {2, 1, 33},
                {2, 2, 5},
                {2, 3, 99}},
               150);
  return {transpose(doubled.rows, 600), 450};
}

// With two circulants in one block, with blocks wider than any vector, and with no structure at
// all.
TEST(Propagation, OneFrameAcrossTheLanesIsAFrameInEachLane) {
  const TannerGraph lifted = with_two_circulants_in_a_block();
  EXPECT_EQ(CirculantRuns(lifted).block_size, 150U);
  expect_both_decoders_to_agree(lifted, -2);
  expect_both_decoders_to_agree({transpose(gallager_rows(120, 3, 6, 1), 120), 60}, 0);
}

/// In the steps of the decoder's precision.
std::vector<float> final_sums(const TannerGraph& graph, const LdpcSettings& settings,
                              std::span<const Llr> llrs) {
  const CodeInfo code{.n = graph.num_sent, .k = graph.num_sent};
  std::vector<Llr> outputs(llrs.size());
  decode_llrs(*make_propagation_decoder(code, graph, settings), code, llrs, outputs);
  std::vector<float> sums(outputs.size());
  std::ranges::transform(outputs, sums.begin(),
                         [&](Llr llr) { return llr.value * (settings.is_int8 ? int8_steps : 1); });
  return sums;
}

TEST(Propagation, BlockRowsMatchThePlainVersionExactly) {
  const TannerGraph graph = with_two_circulants_in_a_block();
  const std::uint32_t n = graph.num_sent;
  const std::size_t count = 8;
  Random random(9);
  const std::vector<Llr> llrs = awgn_llrs(random, Words(count, n), -2);
  for (const bool is_int8 : {true, false}) {
    const LdpcSettings settings{
        .is_int8 = is_int8, .iterations = 12, .scale = 0.75F, .by_block_rows = true};
    std::vector<float> expected;
    std::vector<float> check_by_check;
    for (std::size_t i = 0; i < count; ++i) {
      PlainPropagation by_blocks(graph, settings, 150);
      PlainPropagation by_checks(graph, settings);
      by_blocks.decode(std::span(llrs).subspan(i * n, n));
      by_checks.decode(std::span(llrs).subspan(i * n, n));
      expected.insert(expected.end(), by_blocks.sums.begin(), by_blocks.sums.end());
      check_by_check.insert(check_by_check.end(), by_checks.sums.begin(), by_checks.sums.end());
    }
    EXPECT_NE(expected, check_by_check);
    on_every_target([&] { EXPECT_EQ(final_sums(graph, settings, llrs), expected); });
  }
}

TEST(Propagation, SlowBothDecodersAgreeOnADvbMatrix) {
  const FramedCode code(
      in_dvb_blocks(framing_of(parse_address_table(standard_table("dvb-s2/short-2_3.txt"), 16200)))
          .value_or(Framing{}));
  EXPECT_EQ(CirculantRuns(code.graph).block_size, 360U);
  expect_both_decoders_to_agree(code.graph, 0.5);
}

// One check of any length: a weak wrong bit among strong ones is put right by either rule.
TEST(Propagation, TakesLongChecksAndHugeLlrs) {
  SparseWords columns;
  for (int bit = 0; bit < 400; ++bit) {
    columns.add({0});
    columns.end_word();
  }
  const TannerGraph graph(columns, 1);
  std::vector<Llr> llrs(800, {Llr::certain});
  llrs[3].value = -20;
  std::fill(llrs.begin() + 400, llrs.end(), Llr{1e-3F});
  llrs[401].value = -1;
  for (const auto& [rule, is_layered] :
       {std::pair{Rule::min_sum, true}, {Rule::sum_product, true}, {Rule::sum_product, false}}) {
    const WordBatch result =
        decode_llrs(*make_propagation_decoder({}, graph, {rule, is_layered, false, 3, 0.75F}),
                    {.n = 400}, llrs);
    EXPECT_THAT(result.verdicts.statuses, ElementsAre(Status::corrected, Status::failed));
    EXPECT_EQ(first_one(result.words[0]), 400U);
    EXPECT_EQ(first_one(result.words[1]), 1U);
  }
}

}  // namespace
}  // namespace fecsim::test
