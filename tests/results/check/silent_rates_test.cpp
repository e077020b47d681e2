#include <cmath>

#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/spec/spec.hpp"
#include "fecsim/results/check/theory.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Record stratified_with_theory(const std::string& spec, const std::string& channel,
                              const StopRule& rule = {}) {
  const Point where = point(spec, channel, Method::stratified);
  Record record = start_record(where, registry());
  record.silent_theory = Theory(registry()).silent_theory(where);
  record.progress = Measurer(workers()).measure(where, rule);
  return parse_result_image(to_result_image({"", {record}})).records.at(0);
}

TEST(SilentRates, OfMdsCodesAreExact) {
  int num_checked = 0;
  for (const CsvRow& row : reference("rates.csv")) {
    if (row.at("codec") != "rs(255,223)" || !row.at("channel").starts_with("qsc")) continue;
    const Record record =
        stratified_with_theory(row.at("codec"), row.at("channel"), {.silent = 100});
    const double exact = std::stod(row.at("miscorrection_rate"));
    EXPECT_NEAR(estimate(record, Metric::silent_rate).value, exact, 1e-5 * exact);
    EXPECT_EQ(silent_basis(record), "weight distribution");
    EXPECT_EQ(estimate_from_frames(record, Metric::silent_rate).value, 0);
    ++num_checked;
  }
  EXPECT_GE(num_checked, 2);
}

TEST(SilentRates, AreLeftToTheoryOnlyWhereItGivesThem) {
  // So many of its heavy patterns mislead it that a code without known weights would be sampled.
  const Record small = stratified_with_theory("rs(15,12)", "qsc(1e-5)");
  const double exact =
      Theory(registry()).rate(small.codec, parse_spec(small.channel), Metric::silent_rate).value();
  EXPECT_NEAR(estimate(small, Metric::silent_rate).value, exact, 1e-5 * exact);
  EXPECT_EQ(silent_basis(small), "weight distribution");

  const Record large =
      stratified_with_theory("rs(511,255)", "qsc(0.3)", {.silent = 10, .max_frames = 25'000});
  EXPECT_EQ(silent_basis(large), "patterns");
  EXPECT_EQ(large.progress.stopped_by, "max_frames");
}

// On a quiet channel, 16 errors must fall on the symbols of one of the C(544,31) 1023 lightest
// codewords. The next weight adds about 3e-4 of that.
TEST(SilentRates, OfTheEthernetCodeMeetTheLeadingTerm) {
  const auto choose = [](double n, double k) {
    return std::exp(std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1));
  };
  const double leading =
      choose(544, 31) * 1023 * choose(31, 16) * std::pow(1e-5 / 1023, 16) * std::pow(1 - 1e-5, 528);
  const Record record = stratified_with_theory("rs(544,514)", "qsc(1e-5)");
  EXPECT_NEAR(estimate(record, Metric::silent_rate).value, leading, 1e-3 * leading);
}

TEST(SilentRates, RestOnTheoryOnlyWhileTheDecoderActsAsItAssumes) {
  for (const Outcome outcome : {Outcome::correct, Outcome::miscorrected}) {
    Record record = stratified_with_theory("rs(63,43)", "qsc(0.01)");
    EXPECT_EQ(silent_basis(record), "weight distribution");
    OutcomeCounts& counts = record.progress.strata.measured.at(11).tally.outcomes;
    counts[Outcome::detected] -= 3;
    counts[outcome] += 3;
    EXPECT_EQ(silent_basis(record), "patterns");
  }
}

TEST(SilentRates, TheBoundsOnCodewordsHoldAndAreTightForPerfectCodes) {
  for (const char* spec :
       {"golay(23,12)", "hamming(15,11)", "bch(63,39)", "bch(32,16, extended=true)", "rs(15,9)"}) {
    const NamedCodec named = codec(spec);
    const CodeInfo& code = named.codec->info();
    const std::vector<double> exact = weight_distribution(*named.codec, code.n).value().logs;
    const std::vector<double> most = most_codewords(code, code.n);
    for (std::uint32_t weight = 1; weight <= code.n; ++weight)
      EXPECT_LE(exact[weight], most[weight] + 1e-9) << spec << ' ' << weight;
    if (spec[0] == 'b') continue;
    EXPECT_NEAR(exact[code.distance], most[code.distance], 1e-9) << spec;
  }
}

TEST(SilentRates, ALoweredRadiusGivesAProvenBound) {
  const Record record = stratified_with_theory("bch(1023,923, correct=7)", "bsc(1e-3)");
  const Estimate rate = estimate(record, Metric::silent_rate);
  EXPECT_EQ(silent_basis(record), "distance");
  EXPECT_EQ(rate.value, 0);
  EXPECT_LT(rate.high, 1e-17);
  EXPECT_GT(rate.high, record.silent_theory.value().if_random);
}

// Its weights are near the binomial ones, so about one failure in 8! is silent.
TEST(SilentRates, SlowOfAStrongBchCodeAreSampledWithinAFactorOfTwo) {
  const Record record = stratified_with_theory("bch(1023,943)", "bsc(1e-3)");
  const Estimate rate = estimate(record, Metric::silent_rate);
  EXPECT_EQ(silent_basis(record), "patterns");
  EXPECT_TRUE(rate.low > rate.value / 2 && rate.high < rate.value * 2);
  const Estimate wide = estimate(record, Metric::silent_rate, 1e-4);
  const double expected = estimate(record, Metric::fer).value / 40320;
  EXPECT_TRUE(wide.low < expected && expected < wide.high);
  EXPECT_NEAR(record.silent_theory.value().if_random, expected, 0.05 * expected);
}

}  // namespace
}  // namespace fecsim::test
