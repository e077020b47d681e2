#include "fecsim/core/methods/stratified.hpp"

#include <cmath>
#include "fecsim/results/record.hpp"
#include "fecsim/results/tables/formats.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Record stratify(const std::string& spec, const std::string& channel, const StopRule& rule = {},
                std::uint64_t seed = 1) {
  const Point where = point(spec, channel, Method::stratified, seed);
  Record record = start_record(where, registry());
  record.progress = Stratifier(workers()).measure(where, rule);
  return record;
}

using StratifiedRates = testing::TestWithParam<CsvRow>;

TEST_P(StratifiedRates, AreWithinTwoPercent) {
  const CsvRow& row = GetParam();
  // The default precision, with more time than any machine needs for it.
  const Record record = stratify(row.at("codec"), row.at("channel"), {.max_seconds = 550});
  EXPECT_EQ(record.progress.stopped_by, "precision");
  const double fer = std::stod(row.at("fer"));
  EXPECT_NEAR(estimate(record, Metric::fer).value, fer, 0.02 * fer);
  if (row.at("miscorrection_rate").empty()) return;
  const double exact = std::stod(row.at("miscorrection_rate"));
  const Estimate found = estimate(record, Metric::miscorrection_rate);
  if (exact >= 1e-3 * fer) {
    EXPECT_NEAR(found.value, exact, 0.02 * exact);
  } else {
    EXPECT_GE(found.high, exact);
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, StratifiedRates, testing::ValuesIn(reference("rates.csv")),
                         [](const auto& row) {
                           // Their silent failures take 10^7 patterns and more to find.
                           const bool is_slow = row.param.at("codec") == "bch(1023,923)" ||
                                                row.param.at("codec") == "rs(204,188)";
                           return (is_slow ? "Slow_" : "") +
                                  test_name(row.param.at("codec"), row.index);
                         });

// With 300 seeds, a true coverage of 95% falls below 91% less than once in 500 times.
TEST(Stratified, SlowCoverageOfTheExactRates) {
  constexpr int seeds = 300;
  for (const CsvRow& row : reference("rates.csv")) {
    if (row.at("channel") != "qsc(p=0.1)" && row.at("channel") != "bsc(p=0.005)") continue;
    int fer_covered = 0;
    int silent_covered = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      const Record record =
          stratify(row.at("codec"), row.at("channel"), {.miscorrections = 400}, seed);
      const auto covers = [&](Metric metric, const char* column) {
        const Estimate rate = estimate(record, metric);
        return rate.low <= std::stod(row.at(column)) && std::stod(row.at(column)) <= rate.high ? 1
                                                                                               : 0;
      };
      fer_covered += covers(Metric::fer, "fer");
      silent_covered += covers(Metric::miscorrection_rate, "miscorrection_rate");
    }
    std::printf("%s: FER covered %d and miscorrections %d times in %d\n", row.at("codec").c_str(),
                fer_covered, silent_covered, seeds);
    EXPECT_GE(fer_covered, 0.91 * seeds);
    EXPECT_GE(silent_covered, 0.91 * seeds);
  }
}

// Two 99.99% intervals of one value overlap all but once in 5000 times.
TEST(Stratified, AgreesWithPattern) {
  for (const auto& [spec, channel] :
       {std::pair{"block-ldpc(m=3, wr=3)", "bsc(0.03)"},
        {"interleave(rs(15,11), 3)", "bsc(0.01)"},
        {"interleave(rs(15,11), 3)", "gilbert-elliott(0.004, 0.1, 0.001, 0.5)"},
        {"interleave(bch(15,7), 4)", "gilbert-elliott(0.01, 0.2, 0, 0.7)"},
        {"rs(15,11)", "bec(0.04)"},
        {"product(parity(4), hamming(7,4))", "bec(0.3)"}}) {
    SCOPED_TRACE(std::string(spec) + " on " + channel);
    const Record stratified = stratify(spec, channel, {.frame_errors = 10'000});
    const Point where = point(spec, channel);
    Record sampled = start_record(where, registry());
    sampled.progress = simulate(where, {.frame_errors = 10'000}, workers());
    for (const Metric metric :
         {Metric::fer, Metric::miscorrection_rate, Metric::message_error_rate}) {
      EXPECT_LE(estimate(stratified, metric, 5e-5).low, estimate(sampled, metric, 5e-5).high);
      EXPECT_GE(estimate(stratified, metric, 5e-5).high, estimate(sampled, metric, 5e-5).low);
    }
    for (const Metric metric : {Metric::ber, Metric::word_error_rate}) {
      EXPECT_NEAR(estimate(stratified, metric).value / estimate(sampled, metric).value, 1, 0.08);
    }
  }
}

TEST(Stratified, APointDependsOnNeitherItsSweepNorItsHistory) {
  const auto at = [](const char* channel) {
    return point("bch(255,223)", channel, Method::stratified);
  };
  const Progress alone = Stratifier(workers()).measure(
      at("bsc(1e-3)"), {.frame_errors = 50'000, .miscorrections = 2000});
  Stratifier sweep(workers());
  sweep.measure(at("bsc(1e-2)"), {});
  const Progress cut = sweep.measure(
      at("bsc(1e-3)"), {.frame_errors = 50'000, .miscorrections = 2000, .max_frames = 55'000});
  EXPECT_EQ(cut.stopped_by, "max_frames");
  EXPECT_EQ(
      sweep.measure(at("bsc(1e-3)"), {.frame_errors = 50'000, .miscorrections = 2000}, cut).strata,
      alone.strata);
}

TEST(Stratified, OnlyEnumerationOrAGuaranteeMakesZero) {
  Strata strata{{{1, 1e-3}}, 0, 0, 0};
  strata.measured[0].tally.outcomes[Outcome::correct] = 1000;
  EXPECT_NEAR(estimate_stratified(strata, Metric::fer).high, 3.69e-6, 1e-8);
  strata.loud_weight = 1;
  EXPECT_GT(estimate_stratified(strata, Metric::fer).high, 0);
  EXPECT_EQ(estimate_stratified(strata, Metric::miscorrection_rate).high, 0);
  strata.measured[0].is_enumerated = true;
  strata.omitted_chance = 1e-9;
  EXPECT_NEAR(estimate_stratified(strata, Metric::fer).high, 1e-9, 1e-14);
}

TEST(Stratified, TheRecordNamesWhatItTrusts) {
  const auto guarantee = [](const char* spec) {
    return format_row(to_row(stratify(spec, "bsc(1e-9)", {.frame_errors = 9})), Format::json);
  };
  EXPECT_THAT(guarantee("bch(31,21)"), HasSubstr(R"("guarantee": "none")"));
  EXPECT_THAT(guarantee("bch(255,223)"), HasSubstr(R"("guarantee": "corrects up to weight 4")"));
  EXPECT_THAT(refusal([] { point("bch(31,21)", "z(0.1)", Method::stratified); }),
              HasSubstr("law of error weights"));
}

// Three erasures on a row's codeword leave the row a coin to toss, and the columns cannot mend it.
TEST(Stratified, TrustsNoPromiseThatAPartDoesNotMake) {
  const Record record =
      stratify("product(hamming(63,57,decoder=ml), parity(64))", "bec(1e-5)", {.max_frames = 3000});
  EXPECT_EQ(record.progress.strata.safe_weight, 2U);
  EXPECT_GE(estimate(record, Metric::fer).high, 2.0e-11);
}

// A burst starts with a chance of 1 - (1 - 1e-10)^1048608, and nearly every one flips a bit.
TEST(Stratified, SlowReachesTheWeightsOfLongBursts) {
  const Record record = stratify(
      "crc(1048576, crc32)", "gilbert-elliott(p_gb=1e-10, mean_burst=1000, p_good=0, p_bad=0.5)",
      {.frame_errors = 10'000});
  EXPECT_EQ(record.progress.stopped_by, "precision");
  EXPECT_NEAR(estimate(record, Metric::fer).value, 1.0485e-4, 2e-6);
}

TEST(Stratified, GivesTheRightEstimateOrNone) {
  for (const auto& [channel, exact] : {std::pair{"bsc(2e-2)", 0.9920}, {"bsc(1e-2)", 0.4464}}) {
    for (const std::uint64_t frames : {100, 20'000, 36'500, 38'000, 45'000}) {
      const Estimate rate =
          estimate(stratify("bch(1023,923)", channel, {.max_frames = frames}), Metric::fer);
      EXPECT_TRUE(std::isnan(rate.value) || std::abs(rate.value / exact - 1) < 0.02)
          << frames << ' ' << rate.value;
      EXPECT_TRUE(rate.low < exact + 1e-3 && rate.high > exact - 1e-3) << frames;
    }
  }
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    fails_with 0 'no estimate' fecsim run --codec 'bch(1023,923)' --channel 'bsc([2e-2, 1e-2])' --method stratified --max-frames 2e4 --min-fer 0.2 -o a.h5
    [[ $(fecsim show a.h5 --format json | grep -c '"fer": null') == 2 ]]
    fails_with 2 'nothing was confirmed' fecsim check a.h5 --against theory; fecsim plot a.h5)sh"));
}

// Any 24 bits are as likely as any others, and 2^16 - 1 of them are wrong codewords.
TEST(SilentFailures, AreShownAndAimedAt) {
  constexpr double exact = 65535.0 / (1 << 24);
  const Record aimed = stratify("crc(k=16, poly=crc8-ccitt)", "bsc(0.5)", {.silent = 4000});
  EXPECT_NEAR(estimate(aimed, Metric::silent_rate).value, exact, 0.06 * exact);
  const Progress sampled =
      simulate(point("crc(k=16, poly=crc8-ccitt)", "bsc(0.5)"), {.silent = 500}, workers());
  EXPECT_EQ(sampled.stopped_by, "silent");
  EXPECT_GE(sampled.tally.outcomes.silent(), 500U);
  EXPECT_TRUE(is_plausible(sampled.tally.outcomes.silent(), sampled.tally.frames(), exact));
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    fecsim run --codec 'crc(k=16, poly=crc8-ccitt)' --channel 'bsc(0.5)' --silent 20000 -o a.h5 > table
    grep silent table; grep ' 3\.[89].e-03 ' table
    fecsim plot a.h5 -o a.html; grep -i 'silent' a.html; fecsim plot a.h5 --metric silent_rate)sh"));
}

}  // namespace
}  // namespace fecsim::test
