#include "fecsim/results/check/theory.hpp"

#include <nlohmann/json.hpp>
#include "support/support.hpp"

namespace fecsim::test {
namespace {

TEST(Theory, MatchesEveryReferenceRateToFiveDigits) {
  Theory theory(registry());
  for (const CsvRow& row : reference("rates.csv")) {
    for (const std::string column : {"fer", "miscorrection_rate", "undetected_rate"}) {
      if (row.at(column).empty()) continue;
      const auto rate =
          theory.rate(row.at("codec"), parse_spec(row.at("channel")), parse_metric(column));
      EXPECT_NEAR(rate.value_or(0) / std::stod(row.at(column)), 1, 1e-6)
          << row.at("codec") << row.at("channel") << column;
    }
  }
}

TEST(Theory, KnowsErasuresAndTheUncodedBitErrorRate) {
  Theory theory(registry());
  EXPECT_NEAR(*theory.rate("repetition(3)", parse_spec("bec(0.1)"), Metric::fer), 1e-3, 1e-12);
  EXPECT_NEAR(*theory.rate("uncoded(8)", parse_spec("awgn(9.5879)"), Metric::ber), 1e-5, 1e-8);
}

TEST(Theory, GivesTheNormalApproximationForASize) {
  Theory theory(registry());
  const auto at = [&](const char* channel) {
    return theory.normal_approximation("polar(128,64)", parse_spec(channel)).value_or(0);
  };
  EXPECT_NEAR(at("awgn(2)"), 6.90e-3, 0.005e-3);
  EXPECT_NEAR(at("awgn(3)"), 6.17e-5, 0.005e-5);
  EXPECT_NEAR(at("awgn(esn0=-1.0103)"), at("awgn(2)"), 1e-7);
  EXPECT_NEAR(at("awgn(esn0=2, modulation=qpsk)"), at("awgn(2)"), 1e-12);
  EXPECT_EQ(at("awgn(2, modulation=qam16)") + at("rayleigh(2)") + at("bsc(0.1)"), 0);
}

// The (7,4) code has seven words each of weight 3 and 4, and one of weight 7.
TEST(Theory, GivesTheUnionBoundWhereTheWeightsAreKnown) {
  Theory theory(registry());
  const auto pair = [](int weight) {
    return std::erfc(std::sqrt(weight * 4 / 7.0 * std::pow(10, 0.5))) / 2;
  };
  const double bound =
      theory.union_bound("hamming(7,4, decoder=ml)", parse_spec("awgn(5)")).value_or(0);
  EXPECT_NEAR(bound, 7 * pair(3) + 7 * pair(4) + pair(7), 1e-12);
  // It is tight here, and 1500 errors have a standard error of 2.6%.
  EXPECT_NEAR(run_frames(point("hamming(7,4, decoder=ml)", "awgn(5)"), 400'000).frame_errors() /
                  4e5 / bound,
              0.88, 0.12);
  EXPECT_FALSE(theory.union_bound("hamming(7,4)", parse_spec("awgn(5)")));
  EXPECT_FALSE(theory.union_bound("polar(128,64)", parse_spec("awgn(5)")));
}

TEST(Theory, IsSilentWhereItKnowsNothing) {
  Theory theory(registry());
  EXPECT_FALSE(theory.rate("reg-ldpc(4, 5)", parse_spec("bsc(0.1)"), Metric::fer));
  EXPECT_FALSE(theory.rate("hamming(7,4)", parse_spec("z(0.1)"), Metric::fer));
  EXPECT_FALSE(theory.rate("rs(15,11)", parse_spec("bsc(0.1)"), Metric::miscorrection_rate));
}

// At rate 1/2, the capacity of a BSC is reached at p = 0.110028, which BPSK has at 1.772 dB.
TEST(Theory, ShannonLimitsAtRateOneHalf) {
  Theory theory(registry());
  const auto limit = [&](const char* channel) {
    const NamedChannel named = point("secded(8,4)", channel).channel;
    return theory.shannon_limit("secded(8,4)", parse_spec(named.spec), named.coordinates[0])
        .value()
        .x;
  };
  EXPECT_NEAR(limit("bsc(0.01)"), 0.110028, 1e-6);
  EXPECT_NEAR(limit("bec(0.01)"), 0.5, 1e-6);
  EXPECT_NEAR(limit("awgn(5)"), 1.772, 1e-3);
  EXPECT_NEAR(*point("secded(8,4)", "awgn(0.187)").channel.channel->capacity(true), 0.5, 1e-4);
}

TEST(Theory, HardHammingGainsFourTenthsOfADecibel) {
  const Scratch scratch;
  const ProcessResult result = run_shell(
      "fecsim run --codec 'hamming(7,4)' --channel 'awgn(8:1:10)' --method stratified -o a.h5 >&2\n"
      "fecsim show a.h5 --gain 1e-5 --format json\n"
      "fecsim show a.h5 --gain 1e-20\n"
      "fecsim plot a.h5 --theory");
  EXPECT_THAT(result.output,
              AllOf(HasSubstr(R"("uncoded_ebn0_db": 9.58)"), HasSubstr(R"("gain_db": 0.41)"),
                    HasSubstr("both sides"), HasSubstr("theory"), HasSubstr("Shannon limit")));
}

// At 1e-5, rs(255,223) gains 3.43 dB.
TEST(Theory, GainBoundsHoldTheTruthOnAnyGrid) {
  const Scratch scratch;
  for (const std::string grid : {"0:5:10", "4:2:8", "5:1:7", "6:0.1:6.3"}) {
    const ProcessResult result =
        run_shell("rm -f a.h5; fecsim run --codec 'rs(255,223)' --channel 'awgn(" + grid +
                  ")' --method stratified --frame-errors 1e4 -o a.h5 >&2\n"
                  "fecsim show a.h5 --gain 1e-5 --format json");
    const nlohmann::json gain = nlohmann::json::parse(result.output).at(0);
    EXPECT_LE(gain.at("gain_db_low"), 3.435) << grid;
    EXPECT_GE(gain.at("gain_db_high"), 3.425) << grid;
    EXPECT_EQ(result.output.find("coarse") == std::string::npos, grid == "6:0.1:6.3")
        << result.output;
  }
}

}  // namespace
}  // namespace fecsim::test
