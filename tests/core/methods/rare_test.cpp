#include <cmath>
#include <nlohmann/json.hpp>

#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/statistics/weighted_rates.hpp"
#include "fecsim/results/tables/record_table.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Record measured(const std::string& spec, const std::string& channel, Method method,
                const StopRule& rule, std::uint64_t seed = 1) {
  const Point where = point(spec, channel, method, seed);
  Record record = start_record(where, registry());
  record.progress = Measurer(workers()).measure(where, rule);
  return record;
}

double normal_tail(double x) {
  return std::erfc(x / std::sqrt(2)) / 2;
}

/// Within the interval that leaves a part in 10^5 on each side.
void expect_rate(const Record& record, Metric metric, double exact) {
  const Estimate rate = estimate(record, metric, 1e-5);
  EXPECT_FALSE(std::isnan(rate.value)) << record.codec;
  EXPECT_LE(rate.low, exact) << record.codec;
  EXPECT_GE(rate.high, exact) << record.codec;
}

TEST(Rare, MeetsClosedFormsFarBeyondSampling) {
  const StopRule rule{.frame_errors = 400, .max_frames = 3'000'000};
  const double bit = normal_tail(std::sqrt(2 * std::pow(10, 1.5)));
  const Record soft = measured("repetition(5, decoder=ml)", "awgn(15)", Method::rare, rule);
  expect_rate(soft, Metric::fer, bit);
  expect_rate(soft, Metric::silent_rate, bit);
  EXPECT_EQ(soft.progress.stopped_by, "frame_errors");
  const Record words =
      measured("interleave(repetition(3, decoder=ml), 4)", "awgn(15)", Method::rare, rule);
  expect_rate(words, Metric::fer, 4 * bit);
  expect_rate(words, Metric::ber, bit);
  expect_rate(words, Metric::word_error_rate, bit);
  expect_rate(measured("golay(23,12)", "bsc(1e-6)", Method::rare, rule), Metric::fer, 8855e-24);
}

TEST(Rare, SlowAgreesWithPlainSampling) {
  for (const auto& [spec, channel] :
       {std::pair{"peg-ldpc(48,24, offset=0.5, precision=int8)", "awgn(6.5)"},
        {"peg-ldpc(48,24)", "bsc(0.002)"},
        {"nr-ldpc(24, 60, offset=0.5, iterations=15)", "awgn(6)"},
        {"conv(\"7 5\", k=16)", "awgn(6.5)"}}) {
    const Record plain = measured(spec, channel, Method::pattern, {.frame_errors = 200});
    const Record rare =
        measured(spec, channel, Method::rare, {.frame_errors = 400, .max_frames = 3'000'000});
    for (const Metric metric : {Metric::fer, Metric::ber}) {
      const Estimate ours = estimate(rare, metric, 1e-3);
      const Estimate theirs = estimate(plain, metric, 1e-3);
      EXPECT_TRUE(ours.value > 0 && ours.low <= theirs.high && theirs.low <= ours.high)
          << spec << ": " << ours.value << " against " << theirs.value;
    }
  }
}

// The rate is exact, by enumeration. A true coverage of 95% falls below 88 in 100 seeds about once
// in 700 times.
TEST(Rare, SlowIntervalsCover) {
  const std::string spec = "peg-ldpc(20,10, decoder=gallager-b, iterations=10)";
  const double exact =
      estimate(measured(spec, "bsc(1e-5)", Method::stratified, {}), Metric::fer).value;
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Estimate rate = estimate(
        measured(spec, "bsc(1e-5)", Method::rare, {.frame_errors = 100}, seed), Metric::fer);
    covered += rate.low <= exact && exact <= rate.high ? 1 : 0;
  }
  EXPECT_GE(covered, 88);
}

Record with_weights(const std::vector<std::pair<int, double>>& weights) {
  Record record{"a", "b", 8, 4, 1, 0, "rare"};
  Tally& tally = record.progress.tally;
  tally.weighted.frames = tally.outcomes[Outcome::correct] = 1'000'000;
  for (const auto& [count, weight] : weights) {
    for (int i = 0; i < count; ++i)
      tally.weighted.counts[WeightedTally::detected].add_frame(weight);
  }
  return record;
}

TEST(Rare, PoorDiagnosticsGiveALowerBound) {
  const Record sound = with_weights({{400, 1e-200}});
  EXPECT_EQ(describe_rate(estimate(sound, Metric::fer)), "4.00e-204");
  EXPECT_EQ(describe_rate(estimate(sound, Metric::silent_rate)), "<4.41e-204");
  Record doubted = sound;
  add_to_band(doubted.progress.tally.weighted.doubts, 1e-190, 1e-198);
  for (const Record& record :
       {with_weights({{40, 1e-9}}), with_weights({{4000, 1e-9}, {1, 5e-7}}), doubted}) {
    const Estimate rate = estimate(record, Metric::fer);
    EXPECT_TRUE(std::isnan(rate.value));
    EXPECT_THAT(describe_rate(rate), testing::StartsWith(">"));
    EXPECT_GT(rate.high, 3.6 / (1e6 * WeightedTally::plain_share));  // as no plain frame failed
    EXPECT_FALSE(is_as_sure_as(record.tally(), Metric::fer, 10));
  }
}

TEST(Rare, AHeavyTailCountsAsUnseen) {
  const auto unseen_share = [](double power) {
    Tally tally = with_weights({}).tally();
    for (int rank = 10; rank < 100'000; ++rank) {
      const double weight = 1e-6 * std::pow(rank, -power);
      tally.weighted.counts[WeightedTally::detected].add_frame(weight);
      add_to_band(tally.weighted.bands, weight, weight);
    }
    return diagnose(tally).unseen_chance * 1e6 / tally.weighted.counts[WeightedTally::detected].sum;
  };
  EXPECT_LT(unseen_share(0.4), 0.01);
  EXPECT_GT(unseen_share(1.2), 0.15);
}

TEST(Rare, ATailEndsAtTheLargestPossibleWeight) {
  constexpr double largest = 1 / WeightedTally::plain_share;
  Tally tally = with_weights({}).tally();
  for (int rank = 1; rank < 100'000; ++rank) {
    tally.weighted.counts[WeightedTally::detected].add_frame(largest / rank);
    add_to_band(tally.weighted.bands, largest / rank, largest / rank);
  }
  EXPECT_NEAR(diagnose(tally).unseen_chance * 1e6, largest, 0.01 * largest);
}

TEST(Rare, RefusesWhatItCannotServe) {
  for (const auto& [spec, channel, cause] : {std::tuple{"hamming(7,4)", "bec(0.1)", "needs bsc"},
                                             {"hamming(7,4)", "rayleigh(5)", "needs bsc"},
                                             {"hamming(7,4)", "bsc(0)", "from 1e-12"},
                                             {"hamming(7,4)", "bsc(0.5)", "below 0.5"},
                                             {"hamming(7,4, decoder=ml)", "awgn(50)", "20 dB"}}) {
    EXPECT_THAT(refusal([own = spec, noise = channel] { point(own, noise, Method::rare); }),
                HasSubstr(cause));
  }
}

TEST(Rare, IsReproducibleResumableAndShardable) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    run() { fecsim run --codec 'peg-ldpc(16,8, iterations=5)' --channel 'awgn(11)' --method rare "$@"; }
    run --max-frames 60000 --threads 1 -o one.h5
    FECSIM_SIMD=$(uname -m | sed "s/x86_64/sse4/; s/aarch64/neon/") run --max-frames 3001 --threads 3 -o continued.h5
    run --max-frames 60000 -o continued.h5
    for i in 0 1; do run --max-frames 60000 --shard $i/2 -o $i.h5; done
    fecsim merge 0.h5 1.h5 -o merged.h5
    same one.h5 continued.h5
    same one.h5 merged.h5
    fecsim show one.h5 --format json | grep '"figure": "estimate"'
    fecsim replay one.h5 | grep -E '\([0-9]+,[0-9]+\) (codeword|trapping set) at [0-9]'
    fecsim show one.h5 --format csv >one.csv
    fails_with 2 'counts of a rare point' fecsim check one.h5 --against one.csv

    run --max-frames 100 -o few.h5 2>&1 | grep 'only a lower bound'
    fecsim show few.h5 | grep -E ' >[0-9]'
    fecsim plot few.h5 -o few.svg
    grep -q 'lower bound' few.svg
  )sh"));
}

// version-2.h5 and what `show` printed of it must never change. It has an estimate, a lower bound
// and an exact silent rate.
TEST(Rare, AFileOfVersionTwoOpensWhole) {
  const std::string stem = source_path("tests/results/version-2");
  const auto now =
      nlohmann::json::parse(run_program({"show", stem + ".h5", "--format=json"}).output);
  const auto then = nlohmann::json::parse(contents(stem + ".json"));
  ASSERT_EQ(now.size(), 3U);
  for (std::size_t i = 0; i < then.size(); ++i) {
    for (const auto& cell : then[i].items()) {
      const auto& value = now[i].at(cell.key());
      if (value.is_number_float()) {
        EXPECT_NEAR(value.get<double>(), cell.value().get<double>(), 1e-9 * value.get<double>())
            << cell.key();
      } else {
        EXPECT_EQ(value, cell.value()) << cell.key();
      }
    }
  }
}

TEST(Rare, SlowTwoRanksGiveTheCountsOfOne) {
  if (run_process({"mpirun.openmpi", "--version"}).status != 0) GTEST_SKIP() << "needs Open MPI";
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    flags=(run --codec 'peg-ldpc(24,12)' --channel 'awgn([8,9])' --method rare --max-frames 3e5)
    fecsim "${flags[@]}" -o one.h5
    ranks 2 fecsim "${flags[@]}" -o two.h5
    same one.h5 two.h5
  )sh"));
}

/// By name, the multiplicity of each structure that `floor` lists.
std::map<std::string, int> floor_of(const std::string& matrix, const std::string& channel) {
  const ProcessResult result = run_program(
      {"floor", "ldpc('" + source_path("../shared/matrices/" + matrix) + "', precision=int8)",
       "--channel", channel, "--frame-errors", "10", "--max-seconds", "1", "--format", "json"});
  std::map<std::string, int> counts;
  for (const auto& row : nlohmann::json::parse(result.output))
    counts[row["structure"]] = row["multiplicity"];
  return counts;
}

TEST(Floor, SlowFindsThePublishedStructures) {
  if (!has_shared()) GTEST_SKIP() << "needs ../shared";
  using testing::Contains, testing::Key, testing::Pair;
  EXPECT_THAT(floor_of("tanner_155_64.alist", "awgn(6)"),
              AllOf(Contains(Pair("(5,3)", 155)), Contains(Pair("(8,2)", 465))));
  EXPECT_THAT(floor_of("margulis_2640_1320.alist", "awgn(2.8)"),
              AllOf(Contains(Pair("(12,4)", 1320)), Contains(Pair("(14,4)", 1320))));
  EXPECT_THAT(floor_of("10GBPS-ETHERNET_1723_2048.alist", "awgn(5.5)"), Contains(Key("(8,8)")));
}

TEST(Floor, ListsAndDrawsTheLightestCodewordsOfAnMlDecoder) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    fecsim floor 'hamming(7,4, decoder=ml)' --channel 'awgn(12)' --format csv -o floor.svg | sed -n 2p | grep -E '^weight 3,3,7,(1|0\.99)'
    grep -q 'weight 3: 7 sets' floor.svg
    fails_with 2 'needs --channel' fecsim floor 'hamming(7,4)'
    fails_with 2 'not a sweep' fecsim floor 'hamming(7,4)' --channel 'awgn(1:1:3)'
    fails_with 2 'needs bsc' fecsim floor 'hamming(7,4)' --channel 'bec(0.1)'
  )sh"));
}

}  // namespace
}  // namespace fecsim::test
