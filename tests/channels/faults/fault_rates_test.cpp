#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "fecsim/core/methods/stratified.hpp"
#include "fecsim/plots/figure.hpp"
#include "fecsim/results/check/theory.hpp"
#include "fecsim/results/curves.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

constexpr std::array<std::pair<Outcome, Metric>, 3> kinds_of_failure{
    {{Outcome::detected, Metric::detected_rate},
     {Outcome::miscorrected, Metric::miscorrection_rate},
     {Outcome::undetected, Metric::undetected_rate}}};

Record by_cases(const std::string& spec, const std::string& channel, const StopRule& rule = {}) {
  const Point where = point(spec, channel, Method::stratified);
  Record record = start_record(where, registry());
  record.progress = Stratifier(workers()).measure(where, rule);
  return record;
}

bool is_enumerated(const Record& record) {
  return record.progress.strata.omitted_chance == 0 &&
         std::ranges::all_of(record.progress.strata.measured, &Stratum::is_enumerated);
}

/// At the level of five sigma.
void expect_covered(const Record& record, Metric metric, double exact) {
  const Estimate found = estimate(record, metric, 3e-7);
  EXPECT_TRUE(found.low <= exact && exact <= found.high)
      << metric_names()[static_cast<std::size_t>(metric)] << " of " << record.channel << " is "
      << found.value << ", not " << exact;
}

class ExactFaultRates : public testing::TestWithParam<CsvRow> {
 protected:
  static const std::string& code() { return GetParam().at("codec"); }
  static const std::string& channel() { return GetParam().at("channel"); }
  static double exact(Outcome outcome) {
    return std::stod(GetParam().at(std::string(to_string(outcome)))) /
           std::stod(GetParam().at("denominator"));
  }
};

TEST_P(ExactFaultRates, ComeFromTheory) {
  Theory theory(registry());
  const auto rate = [&](Metric metric) {
    return theory.rate(code(), parse_spec(channel()), metric).value_or(-1);
  };
  EXPECT_NEAR(rate(Metric::fer), 1 - exact(Outcome::correct), 1e-12);
  for (const auto& [outcome, metric] : kinds_of_failure)
    EXPECT_NEAR(rate(metric), exact(outcome), 1e-11 * exact(outcome));
}

TEST_P(ExactFaultRates, AreSampledByBothMethods) {
  for (const Method method : {Method::pattern, Method::full}) {
    const Tally tally = run_frames(point(code(), channel(), method), 20'000);
    for (const Outcome outcome : all_outcomes)
      EXPECT_TRUE(is_plausible(tally.outcomes[outcome], 20'000, exact(outcome)));
  }
}

// Three faults have 1.4e10 patterns, which are sampled. All others are decoded in full.
TEST_P(ExactFaultRates, SlowAreStratified) {
  const Record record = by_cases(code(), channel());
  EXPECT_EQ(record.progress.stopped_by, "precision");
  ASSERT_EQ(is_enumerated(record), channel() != "chip(8, faults=3)");
  for (const auto& [outcome, metric] : kinds_of_failure) {
    expect_covered(record, metric, exact(outcome));
    if (!is_enumerated(record)) continue;
    EXPECT_NEAR(estimate(record, metric).value, exact(outcome), 1e-14 * exact(outcome));
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, ExactFaultRates, testing::ValuesIn(reference("faults.csv")),
                         [](const auto& row) {
                           return test_name(row.param.at("channel"), row.index);
                         });

// The one counts syndromes, and the other runs the decoder.
TEST(FaultRates, TheoryEqualsEnumeration) {
  Theory theory(registry());
  for (const char* spec : {"secded(39,32, layout=hsiao)", "bch(44,32)", "rs(7,3, m=5)"}) {
    for (const char* channel : {"chip(8)", "chip(3, faults=2)", "both(chip(4), chip(1))",
                                "mix(chip(7), mix(weight(1), bsc(0), 0.5), 1e-9)"}) {
      const Record record = by_cases(spec, channel);
      ASSERT_TRUE(is_enumerated(record)) << spec << channel;
      for (const Metric metric : {Metric::fer, Metric::detected_rate, Metric::miscorrection_rate,
                                  Metric::undetected_rate, Metric::silent_rate}) {
        const double found = estimate(record, metric).value;
        EXPECT_NEAR(theory.rate(spec, parse_spec(channel), metric).value_or(-1), found,
                    1e-12 * found)
            << spec << channel;
      }
    }
  }
}

// With a dead byte, this code fails on a wrong bit in each of two others.
TEST(FaultRates, RareCoincidencesAreReached) {
  const double exact = 17 * 16 / 2.0 * std::pow(8e-12, 2);
  const std::string channel = "both(chip(8), bsc(1e-12))";
  const Record record = by_cases("rs(18,14, m=8)", channel, {.frame_errors = 10'000});
  expect_covered(record, Metric::fer, exact);
  EXPECT_NEAR(estimate(record, Metric::fer).value, exact, 0.05 * exact);
  EXPECT_NEAR(
      Theory(registry()).rate("rs(18,14, m=8)", parse_spec(channel), Metric::fer).value_or(-1),
      exact, 1e-8 * exact);
}

TEST(FaultRates, AnyPartCanBeStratified) {
  for (const char* channel :
       {"mix(burst(9), chip(4), 0.2)", "both(z(0.02), chip(4))", "both(bec(0.05), chip(4))",
        "mix(bec(0.1), bec(0.02), 0.3)", "both(gilbert-elliott(0.01, 0.2, 0, 0.5), chip(2))",
        "mix(awgn(6, modulation=qam16), bec(0.1), 0.5)"}) {
    const Record record = by_cases("rs(15,11)", channel, {.frame_errors = 40'000});
    const Tally plain = run_frames(point("rs(15,11)", channel, Method::full), 5000);
    EXPECT_TRUE(is_plausible(plain.frame_errors(), 5000, estimate(record, Metric::fer).value))
        << channel;
  }
}

TEST(FaultRates, QuietFramesCostNothing) {
  for (const char* channel : {"mix(chip(8), bsc(0), 1e-15)", "mix(qsc(1e-16), weight(2), 1)",
                              "mix(bsc(1e-16), bsc(1e-17), 0.5)", "both(bsc(1e-16), qsc(1e-17))"}) {
    const Point where = point("secded(72,64)", channel);
    const Tally tally = run_frames(where, 1'000'000'000'000'000'000);
    const double hit = where.channel.channel->info().hit_probability.value_or(72 * 1.1e-16);
    EXPECT_NEAR(tally.frames() - tally.by_weight.at(0).total(), 1e18 * hit,
                5 * std::sqrt(1e18 * hit))
        << channel;
  }
}

TEST(FaultRates, SoftDecodersFaceTheSameChannelHoweverItIsWritten) {
  const auto errors = [](const char* spec, const char* channel) {
    return run_frames(point(spec, channel), 10'000).frame_errors();
  };
  for (const char* spec : {"hamming(15,11, decoder=ml)", "conv(k=20)"}) {
    EXPECT_TRUE(are_alike(errors(spec, "both(bsc(0.95), bsc(0.05))"), errors(spec, "bsc(0.095)")));
    EXPECT_TRUE(are_alike(errors(spec, "mix(awgn(1), awgn(1), 0.3)"), errors(spec, "awgn(1)")));
  }
}

TEST(FaultSpecs, AreCanonicalAndCarryNestedParameters) {
  const NamedChannel named =
      registry().make_channel("MIX(p=.5, b=both(chip(8,2), BSC(1e-2)), a=chip(1))", {72});
  EXPECT_EQ(named.spec, "mix(chip(width=1), both(chip(width=8, faults=2), bsc(p=0.01)), p=0.5)");
  std::map<std::string, double> values;
  for (const Coordinate& coordinate : named.coordinates) values[coordinate.name] = coordinate.value;
  EXPECT_EQ(values, (std::map<std::string, double>{{"p", 0.5},
                                                   {"a.width", 1},
                                                   {"a.faults", 1},
                                                   {"b.a.width", 8},
                                                   {"b.a.faults", 2},
                                                   {"b.b.p", 0.01}}));
  EXPECT_THAT(to_string(with_parameter(parse_spec(named.spec), "b.b.p", 0.25)),
              HasSubstr("bsc(p=0.25)), p=0.5)"));
}

TEST(FaultSpecs, AUsersChannelCanTakeOneOutOfPlace) {
  Registry own = registry();
  own.add_channel(
      {"wrap",
       "",
       {Parameter::boolean("flag", ""), Parameter::channel("inner", "").or_else("z(1)")}},
      [](Arguments& arguments, FrameShape shape) {
        return arguments.make_channel("inner", shape).channel;
      });
  EXPECT_EQ(own.make_channel("wrap", {8}).spec, "wrap(inner=z(p=1))");
  const NamedChannel named = own.make_channel("wrap(false, bsc(.5))", {8});
  ASSERT_EQ(named.coordinates.size(), 1U);
  EXPECT_EQ(to_string(with_parameter(parse_spec(named.spec), named.coordinates[0].name, 0.25)),
            "wrap(inner=bsc(p=0.25))");
}

TEST(FaultSpecs, WhatHasNoMeaningIsRefused) {
  std::string crowd = "chip(1)";
  for (int level = 0; level < 7; ++level) crowd = fmt::format("both({0}, {0})", crowd);
  for (const auto& fault : std::map<std::string, std::string>{
           {"chip(4, faults=3)", "at most 2, the number of devices"},
           {"chip(0)", "from 1 to"},
           {"mix(chip(1), chip(2))", "p is missing"},
           {"mix(chip(1), 0.5, 0.5)", "unknown channel '0.5'"},
           {"both(chip(1), hamming(7,4))", "unknown channel 'hamming'"},
           {"both(chip(1), burst(9))", "burst(9): the burst must fit"},
           {"both(awgn(3), chip(1))", "would lose"},
           {"mix(bsc(0.1), mix(chip(1), awgn(3), 0.5), 0.5)", "would lose"},
           {crowd, "limit of 64"}}) {
    EXPECT_THAT(refusal([&] { point("hamming(7,4, decoder=ml)", fault.first); }),
                HasSubstr(fault.second));
  }
  EXPECT_EQ(refusal([] { point("hamming(7,4)", "both(awgn(3), chip(1))"); }), "accepted");
}

TEST(FaultCommands, NestedSweepsMakeCurves) {
  const Scratch scratch;
  ASSERT_TRUE(script_succeeds(R"sh(
    fecsim run --plugin "$built/libtriple.so" --codec 'secded(22,16)' --max-frames 2000 -o a.h5 \
      --channel 'both(chip([2, 4]), bsc(log(1e-3, 1e-5, 3)))' \
      --channel 'both(chip(2), pairs([0.1, 0.5]))'
    fecsim check a.h5 --against theory
    fecsim plot a.h5 --theory -o a.svg
    grep 'Bit flip probability' a.svg
    fecsim plot a.h5 --x a.width -o a.svg
    grep 'Device width' a.svg)sh"));
  const std::vector<Record> records = read_results("a.h5").records;
  std::vector<std::string> curves;
  for (const Curve& curve : find_curves(records))
    curves.push_back(curve.channel + " along " + curve.axis.name);
  EXPECT_THAT(curves, ElementsAre("both(chip(width=2), bsc) along b.p",
                                  "both(chip(width=4), bsc) along b.p",
                                  "both(chip(width=2), pairs) along b.p"));
  EXPECT_THAT(records.back().revision, HasSubstr("of plugin"));
}

TEST(FaultCommands, TheoryBridgesNoWidthThatIsAlwaysCorrected) {
  ResultFile file;
  for (const char* channel : {"chip(3)", "chip(4)", "chip(5)"})
    file.records.push_back(by_cases("rs(15,13)", channel));
  Theory theory(registry());
  const Figure figure = compose_figure({{"", file}}, {.theory = &theory});
  std::vector<std::size_t> sizes;
  for (const Guide& guide : figure.panels.at(0).guides) {
    if (guide.style) sizes.push_back(guide.points.size());
  }
  EXPECT_THAT(sizes, ElementsAre(1, 1));
}

TEST(FaultCommands, CasesContinueMergeAndRunOnRanks) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    flags=(--codec 'secded(39,32)' --channel 'both(chip(4), mix(bsc(1e-2), chip(8), 0.9))' --method stratified)
    fecsim run "${flags[@]}" --silent 4000 -o whole.h5
    cp whole.h5 again.h5
    fecsim run "${flags[@]}" --silent 4000 -o again.h5
    same whole.h5 again.h5
    fecsim run "${flags[@]}" --silent 4000 --seed 2 --max-frames 3000 -o other.h5 | grep max_frames
    fecsim run "${flags[@]}" --silent 4000 --seed 2 -o other.h5 | grep precision
    fecsim merge whole.h5 other.h5 -o merged.h5
    fecsim run "${flags[@]::4}" --method full --max-frames 1e5 -o full.h5
    fecsim check merged.h5 --against full.h5
    ranks 2 fecsim run "${flags[@]}" --silent 4000 -o ranks.h5
    same whole.h5 ranks.h5)sh"));
}

TEST(FaultCommands, FitScalesTheRatesAndComesLast) {
  const Scratch scratch;
  ASSERT_TRUE(script_succeeds(R"sh(
    fecsim run --codec 'secded(8,4)' --channel 'chip(8)' --channel 'chip(1)' --method stratified -o a.h5
    fecsim show a.h5 --fit 1e-9 | grep 'precision  *3.49e+03 .* 1.58e+03 .* 1.91e+03'
    plain=$(fecsim show a.h5 --format csv | sed -n 1p)
    fecsim show a.h5 --fit 1 --format csv | grep "^$plain,fit,fit_low,fit_high,detected_fit,"
    fails_with 2 'fit' fecsim show a.h5 --fit 0
    fails_with 2 'one of them' fecsim show a.h5 --fit 1 --gain 1e-5)sh"));
  const auto rows = nlohmann::json::parse(
      run_program({"show", "a.h5", "--fit", "1e-9", "--format", "json"}).output);
  // That is 3600 frames in 10^9 hours.
  EXPECT_NEAR(rows[0]["fit"], 3600 * 247.0 / 255, 1e-9);
  EXPECT_NEAR(rows[0]["detected_fit"], 3600 * 112.0 / 255, 1e-9);
  EXPECT_NEAR(rows[0]["silent_fit"], 3600 * 135.0 / 255, 1e-9);
  EXPECT_NEAR(rows[0]["fit_high"], 3600 * rows[0]["fer_high"].get<double>(), 1e-9);
  EXPECT_NEAR(rows[0]["fit_low"], 3600 * rows[0]["fer_low"].get<double>(), 1e-9);
  EXPECT_EQ(rows[1]["fit_high"], 0);

  // A lower bound stays one: it stands in the column of the FER and in that of the FIT.
  const std::string table =
      run_program({"show", source_path("tests/results/version-2.h5"), "--fit", "1"}).output;
  EXPECT_THAT(table, testing::ContainsRegex(" >[0-9][^\n]*max_[a-z]+ +>[0-9]"));
}

}  // namespace
}  // namespace fecsim::test
