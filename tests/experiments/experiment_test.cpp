#include <filesystem>

#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/experiments/campaign/campaign.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

Plan plan_of(const std::string& text) {
  return make_plan(parse_experiment(text, "sweep.toml"), registry());
}

std::vector<Record> run_into(const std::string& path, const std::string& text) {
  const Plan plan = plan_of(text);
  ResultStore store(path, Experiment(), plan, {});
  run_campaign(plan, registry(), workers(), store, {parse_experiment(text, "").stop});
  return read_results(path).records;
}

TEST(Experiment, ReadsEveryKeyAndWritesItBack) {
  const Experiment first = parse_experiment(R"toml(
name = "a \"name\""
Seed = 7
codecs = ["bch(255,239)"]
channels = "bsc(p=0.1)"
method = "FULL"
[stop]
frame-errors = 1_000
miscorrections = "10"
max_frames = 1e15
max_seconds = 0.5
min_fer = 1e-9)toml",
                                            "a.toml");
  for (const Experiment& read :
       {first, parse_experiment(to_toml(first), "b.toml"),
        parse_experiment("```toml\n" + to_toml(first) + "```", "c.toml")}) {
    EXPECT_EQ(read.name, "a \"name\"");
    EXPECT_EQ(read.seed, 7U);
    EXPECT_EQ(read.channels.at(0).text, "bsc(p=0.1)");
    EXPECT_EQ(read.method, Method::full);
    EXPECT_EQ(read.stop.frame_errors, 1000U);
    EXPECT_EQ(read.stop.miscorrections, 10U);
    EXPECT_EQ(read.stop.max_frames, 1'000'000'000'000'000U);
    EXPECT_EQ(read.stop.max_seconds, 0.5);
    EXPECT_EQ(read.stop.min_fer, 1e-9);
  }
}

TEST(Experiment, FaultsHaveFileLineAndWayOut) {
  for (const auto& fault : std::map<std::string, std::string>{
           {"[stop]\nframe_error = 1",
            "sweep.toml:2: unknown key 'frame_error' in [stop]; did you mean 'frame_errors'?"},
           {"max_frames = 1", "sweep.toml:1: unknown key 'max_frames'; it belongs under [stop]"},
           {"[stop]\nmax_seconds = 0,5", "decimal point"},
           {"[stop]\nmax_frames = nan", "sweep.toml:2: max_frames must be"},
           {"method = full", "need \"quotes\""},
           {"seed = -1", "sweep.toml:1: seed must be"},
           {"codecs = []", "sweep.toml:1: codecs is empty"},
           {"codecs = ['parity(3)']", "no channel is named"},
           {"channels = 'bsc(0.1)'\ncodecs = [\n'parity(3)',\n'bch(255,240)']",
            "sweep.toml:4: bch(255,240): no BCH"},
           {"codecs = 'parity(2:1:999)'\nchannels = 'awgn(0:0.01:9)'", "limit of 100000 points"}}) {
    EXPECT_THAT(refusal([&] { plan_of(fault.first); }), HasSubstr(fault.second));
  }
}

TEST(Experiment, TypesetQuotesAndEqualPoints) {
  const Plan plan = plan_of(
      "codecs = [\u201Cbch(15,7)\u201D, 'bch(n=15, t=2)']\nchannels = 'awgn([\u22121, -1.0, 2])'");
  ASSERT_EQ(plan.size(), 2U);
  EXPECT_EQ(plan[0].record.channel, "awgn(ebn0=-1)");
}

TEST(Experiment, EveryShippedOneIsValid) {
  for (const auto& file : std::filesystem::directory_iterator(source_path("experiments/configs"))) {
    EXPECT_FALSE(make_plan(load_experiment(file.path()), registry()).empty());
  }
}

TEST(Campaign, AnOutputIsContinuedAndExtended) {
  const Scratch scratch;
  const std::string codecs = "codecs = 'hamming(7,4)'\n";
  run_into("a.h5", codecs + "channels = ['z(0.1)', 'bsc(0.01)']\nstop.frame_errors = 20");
  const std::string more = codecs + "channels = 'bsc([0.1, 0.01])'\nstop.frame_errors = 300";
  const std::vector<Record> continued = run_into("a.h5", more);
  const std::vector<Record> fresh = run_into("b.h5", more);
  ASSERT_EQ(continued.size(), 3U);
  EXPECT_EQ(continued[0].channel, "z(p=0.1)");
  EXPECT_EQ(continued[1].tally(), fresh[0].tally());
  EXPECT_EQ(continued[2].tally(), fresh[1].tally());

  const std::string bytes = contents("a.h5");
  run_into("a.h5", more);
  EXPECT_THAT(refusal([&] { run_into("a.h5", "seed = 2\n" + more); }),
              HasSubstr("with seed 1, not 2"));
  EXPECT_EQ(contents("a.h5"), bytes);
}

TEST(Campaign, AnotherRevisionIsNeverMixedIn) {
  const Scratch scratch;
  const std::string text = "codecs = 'parity(4)'\nchannels = 'bsc(0.1)'";
  ResultFile old{"", run_into("a.h5", text)};
  old.records[0].revision += " and another";
  write_file("a.h5", to_result_image(old));
  EXPECT_THAT(refusal([&] { run_into("a.h5", text); }), HasSubstr("cannot be mixed"));
}

TEST(Campaign, MinFerSkipsOnlyQuieterPoints) {
  const Scratch scratch;
  std::vector<std::string> channels;
  for (const Record& record : run_into("a.h5",
                                       "codecs = 'hamming(7,4)'\nstop.min_fer = 1e-3\n"
                                       "channels = 'bsc([0.02, 0.002, 0.001, 0.1])'")) {
    channels.push_back(record.channel);
  }
  EXPECT_THAT(channels, ElementsAre("bsc(p=0.02)", "bsc(p=0.002)", "bsc(p=0.1)"));
}

TEST(Campaign, TwoRunsCannotShareAnOutput) {
  const Scratch scratch;
  const OutputLock first("a.h5");
  EXPECT_THAT(refusal([] { const OutputLock second("./a.h5"); }), HasSubstr("another run"));
}

}  // namespace
}  // namespace fecsim::test
