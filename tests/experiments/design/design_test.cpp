#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "fecsim/experiments/design/code_design.hpp"
#include "fecsim/results/tables/retransmission.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

nlohmann::json printed_json(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  return nlohmann::json::parse(run_program(std::move(arguments)).output);
}

TEST(Design, ARunConfirmsItsFirstAnswer) {
  const Scratch scratch;
  const nlohmann::json answers =
      printed_json({"design", "--k", "512", "--channel", "bsc(1e-4)", "--fer", "1e-15"});
  ASSERT_EQ(answers.size(), 5U);
  EXPECT_EQ(answers[0].at("codec"), "bch(592,512)");
  EXPECT_LE(answers[1].at("check_bits"), answers[2].at("check_bits"));
  ASSERT_TRUE(
      script_succeeds("fecsim run --codec 'bch(592,512)' --codec 'bch(582,512)' --channel "
                      "'bsc(1e-4)' --method stratified --frame-errors 1000 -o a.h5"));
  const nlohmann::json records = printed_json({"show", "a.h5"});
  EXPECT_NEAR(records[0].at("fer").get<double>() / answers[0].at("fer").get<double>(), 1, 0.07);
  EXPECT_LT(records[0].at("fer_high"), 1e-15);
  EXPECT_GT(records[1].at("fer_low"), 1e-15);
}

// Against trying every BCH and Reed-Solomon code in turn.
TEST(Design, SlowNoCodeWithFewerCheckBitsMeetsTheTarget) {
  for (const auto& [k, channel, fer] : {std::tuple{100U, "bsc(2e-3)", 1e-9},
                                        {240U, "qsc(1e-2)", 1e-12},
                                        {64U, "awgn(ebn0=8)", 1e-7},
                                        {50U, "bec(0.02)", 1e-10}}) {
    const Design design = design_codes({k, parse_spec(channel), fer}, registry(), workers());
    const CodeInfo& best = design.answers.at(0).codec.codec->info();
    Theory theory(registry());
    std::uint32_t fewest = 0;
    for (std::uint32_t checks = best.frame_bits() - best.message_bits(); checks > 0; --checks) {
      for (std::uint32_t m = 3; m <= 12; ++m) {
        const std::uint32_t symbols = (k + m - 1) / m;
        std::vector specs{fmt::format("bch({},{}, m={})", k + checks, k, m),
                          fmt::format("bch({},{}, m={}, extended=true)", k + checks, k, m)};
        if (checks % m == 0)
          specs.push_back(fmt::format("grs({},{}, q={})", symbols + checks / m, symbols, 1 << m));
        for (const std::string& spec : specs) {
          if (theory.rate(spec, parse_spec(channel), Metric::fer).value_or(1) <= fer)
            fewest = checks;
        }
      }
    }
    EXPECT_EQ(best.frame_bits() - best.message_bits(), fewest) << channel;
  }
}

TEST(Design, LowersTheRadiusForASilentTarget) {
  const Design design =
      design_codes({64, parse_spec("bsc(1e-6)"), 1e-8, 1e-18, 1}, registry(), workers());
  EXPECT_EQ(design.answers.at(0).codec.spec, "bch(78,64, correct=1)");
  const Design sampled =
      design_codes({512, parse_spec("bsc(1e-4)"), 1e-15, 1e-19, 1}, registry(), workers());
  EXPECT_EQ(sampled.answers.at(0).codec.spec, "bch(592,512)");
  EXPECT_EQ(sampled.answers[0].silent.basis, KnownRate::Basis::stratified);
  EXPECT_LE(sampled.answers[0].silent.rate.high, 1e-19);
}

TEST(Design, KnowsTheCodesThatFillAGapBetweenLengths) {
  for (const auto& [k, channel, fer, best] : {std::tuple{56U, "chip(4)", 1e-9, "grs(16,14, q=16)"},
                                              {64U, "chip(4)", 1e-9, "hamming(19,16, q=16)"},
                                              {240U, "bsc(1e-5)", 1e-8, "goppa(m=8, t=2)"},
                                              {1U, "bsc(0.1)", 1e-3, "repetition(9)"}}) {
    const DesignRequest request{k, parse_spec(channel), fer, {}, 1};
    EXPECT_EQ(design_codes(request, registry(), workers()).answers.at(0).codec.spec, best);
  }
}

TEST(Design, FindsChipkillAndSaysWhatItCannotDo) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    fecsim design --k 128 --channel 'chip(width=8)' --fer 1e-9 --top 1 | grep -F 'rs(18,16, m=8)'
    fails_with 1 'up to 256 check bits' fecsim design --k 16 --channel 'bsc(0.4)' --fer 1e-9
    fails_with 2 'no law' fecsim design --k 16 --channel 'z(0.1)' --fer 1e-9
    fails_with 2 'unknown channel' fecsim design --k 16 --channel 'bsd(0.1)' --fer 1e-9
    fails_with 2 'needs --k' fecsim design --channel 'bsc(0.1)' --fer 1e-9)sh"));
}

TEST(BoundsCommand, PlacesCodesAmongTheBounds) {
  const Scratch scratch;
  const nlohmann::json rows = printed_json(
      {"bounds", "--distance", "7", "golay(23,12)", "bch(n=31, t=2:1:3)", "-o", "b.svg"});
  ASSERT_EQ(rows.size(), 31U - 7 + 1 + 2);
  const nlohmann::json& golay = rows[rows.size() - 2];
  EXPECT_EQ(golay.at("checks"), 11);
  EXPECT_EQ(golay.at("hamming"), 11);
  EXPECT_EQ(golay.at("singleton"), 6);
  EXPECT_EQ(golay.at("gilbert_varshamov"), 16);  // V(22,5) = 35443
  EXPECT_EQ(rows.back().at("codec"), "bch(31,16)");
  EXPECT_THAT(contents("b.svg"), AllOf(HasSubstr("Griesmer"), HasSubstr("golay(23,12)")));
  EXPECT_THAT(run_program({"bounds", "golay(11,6)"}).output, HasSubstr("distance 5 over GF(3)"));
  EXPECT_THAT(run_program({"bounds", "golay(11,6)", "golay(23,12)"}).errors,
              HasSubstr("over GF(2)"));
}

TEST(Retransmission, FollowsTheFormulas) {
  Record record{"", "", 2, 1};
  record.progress.tally.outcomes = {{891, 100, 6, 3}};
  const DerivedFigures figures = retransmission_figures(record, 4);
  const std::array due{0.225 / 2, 0.6923 / 2, 0.9 / 2, 0.01};
  for (std::size_t i = 0; i < due.size(); ++i) {
    const Estimate figure = figures.at(i).value;
    EXPECT_NEAR(figure.value, due.at(i), 1e-5);
    EXPECT_TRUE(figure.low < figure.value && figure.value < figure.high);
  }
  const Scratch scratch;
  ASSERT_TRUE(
      script_succeeds("fecsim run --codec 'crc(1000, crc32)' --channel 'bsc(0.02)' --method "
                      "stratified --frame-errors 1000 -o s.h5"));
  EXPECT_TRUE(printed_json({"show", "s.h5", "--arq", "4"})[0].at("selective_repeat").is_null());
  ASSERT_TRUE(script_succeeds(
      "fecsim run --codec 'parity(8)' --channel 'weight(1:1:2)' --max-frames 99 -o a.h5"));
  const nlohmann::json shown = printed_json({"show", "a.h5", "--arq", "4"});
  EXPECT_EQ(shown[0].at("selective_repeat"), 0);
  EXPECT_TRUE(shown[0].at("residual_error_rate").is_null());
  EXPECT_EQ(shown[1].at("stop_and_wait"), 7.0 / 32);
  EXPECT_EQ(shown[1].at("residual_error_rate"), 1);
}

}  // namespace
}  // namespace fecsim::test
