#include <filesystem>
#include <set>

#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/methods/stratified.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/experiments/campaign/verification.hpp"
#include "fecsim/experiments/experiment.hpp"
#include "fecsim/experiments/plugins/conformance.hpp"
#include "fecsim/results/check/references.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "fecsim/results/tables/formats.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Record record_of(const Point& where, const StopRule& rule) {
  Record record = start_record(where, registry());
  record.progress = simulate(where, rule, workers());
  return record;
}

bool passes(const std::vector<Record>& records, const std::string& against,
            const CheckOptions& options = {}) {
  const Pairing pairing = pair_with_reference(records, against, registry());
  EXPECT_FALSE(pairing.comparisons.empty());
  const std::vector<Finding> findings = judge_comparisons(pairing.comparisons, options);
  return std::all_of(findings.begin(), findings.end(),
                     [](const Finding& finding) { return finding.has_passed; });
}

enum class Fault : std::uint8_t {
  blind_spot,
  short_radius,
  false_success,
  none,
  keeps_quiet,
  scrambles
};

/// bch(31,21) with a fault planted in its decoder.
class Faulty final : public Codec {
 public:
  explicit Faulty(Fault fault) : Codec(codec("bch(31,21)").codec->info()), fault_(fault) {}

  void encode(const Words& messages, Words& words) const override {
    sound_->encode(messages, words);
  }
  std::unique_ptr<Decoder> make_decoder() const override {
    return std::make_unique<Planted>(*this);
  }

 private:
  struct Planted final : Decoder {
    explicit Planted(const Faulty& code) : fault(code.fault_), sound(code.sound_->make_decoder()) {}

    void decode(WordBatch& batch) override {
      const Words received = batch.words;
      sound->decode(batch);
      for (std::size_t i = 0; i < received.size(); ++i) {
        if (fault == Fault::blind_spot) batch.words[i].set(17, received[i][17]);
        Status& status = batch.verdicts.statuses[i];
        if (fault == Fault::false_success && status == Status::failed) status = Status::corrected;
        // One detected frame in 256 is passed as clean.
        if (fault == Fault::keeps_quiet && status == Status::failed && received[i].bits(0, 8) == 0)
          status = Status::clean;
        if (fault == Fault::scrambles && status == Status::failed) batch.words[i].add(0, 1);
      }
    }

    Fault fault;
    std::unique_ptr<Decoder> sound;
  };

  Fault fault_;
  std::shared_ptr<const Codec> sound_ =
      codec(fault_ == Fault::short_radius ? "bch(31,21, correct=1)" : "bch(31,21)").codec;
};

TEST(PlantedFaults, AreCaught) {
  for (const Fault fault : {Fault::blind_spot, Fault::short_radius, Fault::false_success}) {
    const NamedCodec named{std::make_shared<Faulty>(fault), "bch(31,21)", "1"};
    Point where = make_point(registry(), named, parse_spec("bsc(0.02)"), {}, 1);
    EXPECT_FALSE(passes({record_of(where, {.frame_errors = 1000})}, "theory"));
    EXPECT_THAT(find_contract_faults(named, registry()), Not(testing::IsEmpty()));
    if (fault == Fault::false_success) continue;  // which shows only beyond the guarantee
    const auto results = run_verification({named, PatternKind::weight, {0, 2}}, workers());
    EXPECT_EQ(first_broken_weight(named.codec->info(), results),
              fault == Fault::blind_spot ? 1U : 2U);
    where.method = Method::stratified;
    EXPECT_THAT([&] { Stratifier(workers()).measure(where, {}); },
                testing::ThrowsMessage<BrokenGuarantee>(HasSubstr("errors at")));
  }
}

TEST(PlantedFaults, InTheUndetectedRateOrTheBerAloneFailTheCheck) {
  const Scratch scratch;
  const auto records_with = [](Fault fault, std::uint64_t seed) {
    const NamedCodec named{std::make_shared<Faulty>(fault), "bch(31,21)", "1"};
    return std::vector{
        record_of(make_point(registry(), named, parse_spec("bsc(0.08)"), Method::full, seed),
                  {.max_frames = 150'000})};
  };
  const std::vector<Record> sound = records_with(Fault::none, 2);
  write_file("sound.h5", to_result_image({"", sound}));
  write_file("sound.csv", format_rows({to_row(sound[0])}, Format::csv));
  const auto failed_metrics = [&](Fault fault, const std::string& reference) {
    const std::vector<Record> records = records_with(fault, 1);
    const Pairing pairing = pair_with_reference(records, reference, registry());
    std::vector<Metric> metrics;
    for (const Finding& finding : judge_comparisons(pairing.comparisons, {})) {
      if (!finding.has_passed) metrics.push_back(finding.comparison.metric);
    }
    return metrics;
  };
  for (const std::string reference : {"theory", "sound.h5", "sound.csv"}) {
    SCOPED_TRACE(reference);
    EXPECT_THAT(failed_metrics(Fault::none, reference), testing::IsEmpty());
    EXPECT_THAT(failed_metrics(Fault::keeps_quiet, reference),
                ElementsAre(Metric::undetected_rate));
    if (reference == "theory") continue;  // which knows no BER of a code
    EXPECT_THAT(failed_metrics(Fault::scrambles, reference), ElementsAre(Metric::ber));
  }
}

// Most bad frames of a Viterbi decoder have a few wrong bits, and some have very many.
TEST(Check, FalseAlarmsOfTheBerStayWithinTheStatedRate) {
  int alarms = 0;
  for (int seed = 0; seed < 800; seed += 2) {
    const auto evidence = [](int own_seed, std::uint64_t frames) {
      const Tally tally = run_frames(point("conv(k=100)", "bsc(0.05)", {}, own_seed), frames);
      return Evidence::clustered(tally.bit_errors, frames, 100);
    };
    alarms += find_difference(evidence(seed, 40), evidence(seed + 1, 400), 0.05) != Difference::none
                  ? 1
                  : 0;
  }
  std::printf("false alarms in 400: %d\n", alarms);
  EXPECT_LE(alarms, 50);
}

// At a stated rate of 10%, over 50 alarms in 400 would come less than once in 20 times.
TEST(Check, FalseAlarmsStayWithinTheStatedRate) {
  constexpr int seeds = 400;
  const auto records_for = [](int seed) {
    return std::vector{record_of(point("bch(15,7)", "bsc(0.1)", {}, seed), {.frame_errors = 300}),
                       record_of(point("bch(15,7)", "bsc(0.03)", {}, seed), {.max_frames = 5000})};
  };
  int against_theory = 0;
  int against_counts = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const std::vector<Record> records = records_for(seed);
    against_theory += passes(records, "theory", {.false_alarm = 0.1}) ? 0 : 1;
    const std::vector<Record> others = records_for(seeds + seed);
    const Pairing pairing = pair_with_csv(
        records, format_rows({to_row(others[0]), to_row(others[1])}, Format::csv), registry());
    const auto findings = judge_comparisons(pairing.comparisons, {.false_alarm = 0.1});
    against_counts += std::any_of(findings.begin(), findings.end(),
                                  [](auto& finding) { return !finding.has_passed; })
                          ? 1
                          : 0;
  }
  std::printf("false alarms in %d: %d against theory, %d against counts\n", seeds, against_theory,
              against_counts);
  EXPECT_THAT(against_theory, AllOf(testing::Le(50), testing::Ge(10)));
  EXPECT_THAT(against_counts, AllOf(testing::Le(50), testing::Ge(10)));
}

TEST(Check, SheetsReadAlikeHoweverSaved) {
  const std::vector<Record> records{record_of(point("bch(15,7)", "bsc(0.1)"), {.max_frames = 1})};
  for (const char* text :
       {"codec,channel,frames,frame_errors\n\"bch(15,7)\",bsc(p=0.1),1500000,1234\n",
        ("My results\n\n Frame Errors ; FRAMES ; Codec ; Channel\n"
         "1.234;1,5E+06;BCH(n=15, t=2);bsc(1e-1);\n"),
        "codec,channel,frames,frame_errors\nbch(15,7),bsc(p=0.1),\"1,500,000\",1234.0\n",
        "gain,codec,channel,frames,frame_errors\n# old\n#DIV/0!,bch(15,7),bsc(0.1),1500000,1234\n",
        "```csv\ncodec,channel,frames,frame_errors\nbch(15,7),bsc(0.1),1500000,1234\n```\n",
        "codec\tchannel\tframes\tframe_errors\nbch(15,7)\tbsc(0.1)\t1 500 000\t1234"}) {
    const Pairing pairing = pair_with_csv(records, text, registry());
    ASSERT_EQ(pairing.comparisons.size(), 1U) << text;
    EXPECT_EQ(pairing.comparisons[0].reference.frames, 1'500'000U);
    EXPECT_EQ(pairing.comparisons[0].reference.events, 1234U);
  }
  for (const auto& fault : std::map<std::string, std::string>{
           {"bch(15,7);bsc(0.1);5.000;1", "line 2: '5.000' could be 5 or 5000"},
           {"bch(15,7);bsc(p=0,01);5;1", "decimal comma"},
           {"#REF!;bsc(0.1);5;1", "#REF!"},
           {"bch(15,7);bsc(0.1);5;6", "from 0 to 5"}}) {
    EXPECT_THAT(refusal([&] {
                  pair_with_csv(records, "codec;channel;frames;frame_errors\n" + fault.first,
                                registry());
                }),
                HasSubstr(fault.second));
  }
  EXPECT_THAT(refusal([&] { pair_with_csv(records, "Title\ncodec;channel;frames", registry()); }),
              HasSubstr("line 2 lacks frame_errors"));
  const std::string other =
      "codec;channel;frames;frame_errors;method\nbch(15,7);bsc(0.1);5;1;rare.";
  EXPECT_THAT(pair_with_csv(records, other, registry()).notes,
              ElementsAre(HasSubstr("'rare.' for plain sampling")));
}

TEST(Check, VerdictsAndExitStatuses) {
  const Scratch scratch;
  ASSERT_EQ(run_shell(R"sh(run() { fecsim run --codec 'bch(15,7)' "$@"; }
      run --channel 'bsc(0.1)' --max-frames 9000 -o a.h5; run --channel 'bsc(0.1)' --max-frames 9001 -o longer.h5
      run --channel 'bsc(0.1)' --max-frames 20 --seed 2 -o few.h5; run --channel 'z(0.1)' -o z.h5
      run --channel 'bsc(0.1)' --method stratified -o strata.h5)sh")
                .status,
            0);
  write_file("low.csv", "codec,channel,frames,frame_errors\nbch(15,7),bsc(0.1),1e6,1e5");
  write_file("high.csv", "codec,channel,frames,frame_errors\nbch(15,7),bsc(0.1),1e6,3e5");
  for (const auto& [arguments, status, text] :
       {std::tuple{"a.h5 --against a.h5 --exact", 0, "pass"},
        {"a.h5 --against longer.h5", 0, "pass"},
        {"a.h5 --against longer.h5 --exact", 1, "counts differ"},
        {"few.h5 --against a.h5", 0, "too little data to see a 2x"},
        {"few.h5 --against a.h5 --exact", 2, "same seed"},
        {"z.h5 --against theory", 2, "nothing to compare"},
        {"a.h5 --against z.h5", 2, "nothing to compare"},
        {"strata.h5 --against a.h5", 0, "pass"},
        {"strata.h5 --against low.csv", 1, "worse"},
        {"a.h5 --against high.csv", 1, "better"},
        {"a.h5 --against high.csv --allow-better", 0, "better"},
        {"a.h5 --against low.csv --junit j.xml", 1, "worse"}}) {
    const ProcessResult result = run_shell(std::string("fecsim check 2>&1 ") + arguments);
    EXPECT_EQ(result.status, status) << arguments;
    EXPECT_THAT(result.output, HasSubstr(text)) << arguments;
  }
  EXPECT_EQ(run_python("import xml.etree.ElementTree as "
                       "e\nprint(e.parse('j.xml').find('.//failure').get('message'))")
                .output,
            "FAIL: worse\n");
}

TEST(Check, PassesAgainstPublishedTraces) {
  const std::string traces = source_path("../shared/traces/");
  if (!std::filesystem::exists(traces)) GTEST_SKIP() << "../shared is not there";
  for (const auto& [spec, channel, trace, points] :
       {std::tuple{"bch(255,239)", "awgn(3:0.4:8.2)", "BCH_N255_K239_algebraic_T2.txt", 14},
        {"rs(255,223)", "awgn(4.6:0.2:6)", "RS_N255_K223_algebraic_T16.txt", 8},
        {"rs(127,111)", "bsc([0.05, 0.01, 0.005, 0.0025])", "RS_N127_K111_algebraic_T8.txt", 4}}) {
    const Scratch scratch;
    ASSERT_EQ(run_program({"run", "--codec", spec, "--channel", channel, "--frame-errors=300", "-o",
                           "a.h5"})
                  .status,
              0);
    const ProcessResult result = run_program({"check", "a.h5", "--against", traces + trace});
    EXPECT_EQ(result.status, 0) << result.output;
    EXPECT_THAT(result.errors, HasSubstr("0 of " + std::to_string(2 * points) + " tests failed"));
  }
}

TEST(Baseline, EveryCodecFamilyKeepsItsCounts) {
  const Scratch scratch;
  std::set<std::string> families;
  for (const std::string name : {"baseline", "alphabets"}) {
    const std::string baseline = source_path("tests/baseline/" + name);
    ASSERT_EQ(run_program({"run", baseline + ".toml"}).status, 0);
    const ProcessResult result =
        run_program({"check", name + ".h5", "--against", baseline + ".csv", "--exact"});
    EXPECT_EQ(result.status, 0) << result.output;
    EXPECT_THAT(result.errors, Not(HasSubstr("warning")));
    for (const SpecText& spec : load_experiment(baseline + ".toml").codecs)
      families.insert(parse_spec(spec.text).text);
  }
  for (const Declaration& declaration : registry().codecs())
    EXPECT_TRUE(families.contains(declaration.name)) << declaration.name;
}

}  // namespace
}  // namespace fecsim::test
