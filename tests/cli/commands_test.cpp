#include <filesystem>
#include <nlohmann/json.hpp>

#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/tables/csv.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

using nlohmann::ordered_json;

ordered_json json_of(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const ProcessResult result = run_program(arguments);
  EXPECT_EQ(result.status, 0) << result.errors;
  return ordered_json::parse(result.output);
}

TEST(Cli, EveryCommandHasHelpWithAnExample) {
  const std::string overview = run_program({"--help"}).output;
  const std::size_t first = overview.find("Commands:\n") + 10;
  const std::string list = overview.substr(first, overview.find("\n\n", first) - first);
  ASSERT_GE(split_lines(list).size(), 8U);
  for (const std::string_view line : split_lines(list)) {
    const std::string name(split_words(line)[0]);
    const ProcessResult help = run_program({name, "--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.output, AllOf(HasSubstr("Usage: fecsim " + name), HasSubstr("Example")));
  }
}

TEST(Cli, RunThenShow) {
  const Scratch scratch;
  write_file("two.toml",
             "codecs = ['bch(1023,983)', 'bch(2047,1992)']\nchannels = 'bsc([2e-3, "
             "0])'\nstop.max_frames = 9");
  const ProcessResult run = run_program({"run", "two.toml", "--max-frames", "1e3", "--seed", "5"});
  ASSERT_EQ(run.status, 0) << run.errors;
  EXPECT_EQ(run.output, run_program({"show", "two.h5"}).output);
  EXPECT_THAT(run.errors, Not(HasSubstr("\r")));

  const ordered_json records = json_of({"show", "two.h5"});
  ASSERT_EQ(records.size(), 4U);
  EXPECT_EQ(records[2]["codec"], "bch(2047,1992)");
  EXPECT_EQ(records[2]["frames"], 1000);
  EXPECT_EQ(records[2]["seed"], 5);
  EXPECT_EQ(records[1]["fer"], 0);
  EXPECT_GT(records[1]["fer_high"], 0);
  std::vector<std::string> keys;
  for (const auto& member : records[0].items()) keys.push_back(member.key());
  EXPECT_EQ(parse_csv(run_program({"show", "two.h5", "--format", "csv"}).output, ',')[0].cells,
            keys);
  EXPECT_THAT(join(keys, " "),
              testing::StartsWith(
                  "codec channel n k symbol_bits method seed seconds stopped_by frames correct "
                  "detected miscorrected undetected frame_errors message_errors bit_errors "
                  "fer fer_low fer_high ber ber_low ber_high message_error_rate"));
}

TEST(Cli, ATerminalGetsALiveBar) {
  const Scratch scratch;
  const ProcessResult result = run_shell(
      "TERM=xterm script -qec \"fecsim run --codec 'parity(9)' --channel 'bsc(0.1)' --max-seconds "
      "1\" log");
  EXPECT_THAT(result.output, AllOf(HasSubstr("\r[#"), HasSubstr("errors, FER"), HasSubstr("s left"),
                                   HasSubstr("max_seconds")));
}

TEST(Cli, BadInputExitsTwoAndWritesNothing) {
  const Scratch scratch;
  write_file("notes.h5", "my notes");
  for (const auto& fault : std::map<std::string, std::string>{
           {"rn", "did you mean 'run'?"},
           {"run --codex x", "did you mean '--codec'?"},
           {"run --codec 'parity(3)' --channel 'bsc(0.1)' --threads 0 -o a.h5",
            "--threads must be"},
           {"run --codec 'parity(3)' --channel 'bsc(0.1)' --channel 'bsc(2)' -o a.h5", "p must be"},
           {"run --codec 'parity(3)' --channel 'bsc(0.1)' -o no/a.h5", "cannot write"},
           {"run --codec 'parity(3)' --channel 'bsc(0.1)' -o notes.h5", "not a fecsim result file"},
           {"plot notes.h5 -o a.gif", ".svg"},
           {"show", "needs FILE.h5"},
           {"verify 'bch(1023,923)'", "passes the limit"},
           {"info 'parity(3)' --export-h notes.h5", "exists"},
           {"encode 'hamming(7,4)' <<< $'\\n101'", "line 2: expected 4 bits, found 3"},
           {"decode 'hamming(7,4)' <<< 1012101", "not made of bits"}}) {
    const ProcessResult result = run_shell("fecsim " + fault.first);
    EXPECT_EQ(result.status, 2) << fault.first;
    EXPECT_THAT(result.errors, AllOf(testing::StartsWith("error: "), HasSubstr(fault.second)));
  }
  EXPECT_EQ(contents("notes.h5"), "my notes");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator("."), {}), 1);
}

TEST(Cli, DryRunSimulatesNothing) {
  const Scratch scratch;
  EXPECT_THAT(
      run_shell("fecsim run --codec 'parity(3)' --channel 'z(0.1)' -o a.h5 --dry-run").output,
      HasSubstr("full"));
  EXPECT_TRUE(std::filesystem::is_empty("."));
}

TEST(Cli, VerifyPrintsEachWeight) {
  const ordered_json rows = json_of({"verify", "secded(39,32)", "--weight", "2"});
  EXPECT_EQ(rows.size(), 3U);
  EXPECT_EQ(
      rows[2].dump(),
      R"({"weight":2,"patterns":741,"correct":0,"detected":741,"miscorrected":0,"undetected":0})");
  const ProcessResult table = run_program({"verify", "hamming(7,4)", "--weight", "2"});
  EXPECT_THAT(table.errors, HasSubstr("29 patterns"));
  EXPECT_THAT(table.output, AllOf(HasSubstr("miscorrected: errors at 0 1"), HasSubstr("holds")));
}

TEST(Cli, DecodeTakesErasuresAndFilesAsSaved) {
  using namespace std::string_literals;
  EXPECT_EQ(
      run_program({"decode", "hamming(7,4)"}, "\xEF\xBB\xBF# words\r\n\r\n 0?1 ?010 \r\n???1010")
          .output,
      "0111010 corrected 2\n???1010 failed\n");
  EXPECT_EQ(run_program({"encode", "repetition(3)"},
                        "\xFF\xFE"
                        "1\0\r\0\n\0"
                        "0\0"s)
                .output,
            "111\n000\n");
}

TEST(Cli, InfoGivesTheTextbookFacts) {
  EXPECT_EQ(json_of({"info", "bch(127,64)"})["t"], 10);
  const ordered_json bch = json_of({"info", "bch(15,7)"});
  EXPECT_EQ(bch["generator_polynomial"], "0x1D1");
  EXPECT_EQ(bch["minimum_distance"], 5);
  EXPECT_EQ(bch["weight_distribution"].dump(), "[1,0,0,0,0,18,30,15,15,30,18,0,0,0,0,1]");
  EXPECT_EQ(json_of({"info", "bch(n=63, t=1:1:3)"})[2]["k"], 45);
}

TEST(Cli, InfoExportsAlist) {
  const Scratch scratch;
  ASSERT_EQ(
      run_program({"info", "parity(3)", "--export-h", "h.alist", "--export-g", "g.alist"}).status,
      0);
  EXPECT_EQ(contents("h.alist"), "3 1\n1 3\n1 1 1\n3\n1\n1\n1\n1 2 3\n");
  EXPECT_EQ(contents("g.alist"), "3 2\n2 2\n1 1 2\n2 2\n1 0\n2 0\n1 2\n1 3\n2 3\n");
}

TEST(Cli, ReplayRepeatsStoredFailuresInAFormThatDecodeReads) {
  const Scratch scratch;
  ASSERT_EQ(run_shell("fecsim run --codec 'rs(7,5)' --channel 'qsc(0.3)' --channel 'bec(0.2)' "
                      "--channel 'z(0.2)' -o a.h5")
                .status,
            0);
  const ordered_json frames = json_of({"replay", "a.h5"});
  const std::string decoded =
      run_shell("fecsim replay a.h5 --format words | fecsim decode 'rs(7,5)'").output;
  ASSERT_GE(frames.size(), 12U);
  ASSERT_EQ(split_lines(decoded).size(), frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    EXPECT_EQ(frames[i]["outcome"], frames[i]["stored_outcome"]);
    EXPECT_THAT(std::string(split_lines(decoded)[i]),
                HasSubstr(frames[i]["decoder"].get<std::string>()));
  }
}

TEST(Cli, AStarvedRunPointsToStratified) {
  EXPECT_THAT(
      run_shell("fecsim run --codec 'bch(31,21)' --channel 'bsc(1e-9)' --max-frames 99").errors,
      HasSubstr("--method stratified"));
}

TEST(Cli, ListNamesEveryPlugin) {
  const std::string text = run_program({"list"}).output;
  for (const auto* declarations : {&registry().codecs(), &registry().channels()}) {
    for (const Declaration& declaration : *declarations)
      EXPECT_THAT(text, HasSubstr(declaration.name + ": "));
  }
  EXPECT_LE(split_lines(text).size(), 70U);
  for (const std::string_view line : split_lines(text)) EXPECT_LE(line.size(), 100U) << line;
  EXPECT_THAT(text, AllOf(HasSubstr("  Standards\n    circ: "), Not(HasSubstr("first_root"))));
  EXPECT_THAT(run_program({"list", "rs"}).output, HasSubstr("first_root"));
  EXPECT_THAT(run_program({"list", "--plugin", FECSIM_PLUGIN_DIR "/libtriple.so"}).output,
              HasSubstr("  From libtriple.so\n    triple: "));
}

TEST(Cli, FirstGuessesAreToldTheWayOut) {
  EXPECT_THAT(run_program({"list", "5G"}).errors,
              AllOf(HasSubstr("nr-ldpc"), Not(HasSubstr("hamming"))));
  EXPECT_THAT(run_program({"list", "hsiao"}).errors, HasSubstr("mentioned under secded\n"));
  EXPECT_THAT(run_program({"list", "haming"}).errors, HasSubstr("did you mean 'hamming'?"));
  EXPECT_THAT(run_program({"run", "parity(3)", "bsc(0.1)"}).errors, HasSubstr("--codec"));
}

TEST(Cli, InfoCountsSlowFactsOnRequest) {
  const ProcessResult quick = run_program({"info", "interleave(parity(2), 10001)"});
  EXPECT_THAT(quick.output, Not(HasSubstr("ones_in_g")));
  EXPECT_THAT(quick.errors, HasSubstr("--all"));
  EXPECT_THAT(run_program({"info", "interleave(parity(2), 10001)", "--all"}).output,
              testing::ContainsRegex("ones_in_g +20002"));
}

TEST(Cli, SlowInfoGivesProgramsEveryField) {
  EXPECT_THAT(run_program({"info", "interleave(parity(2), 10001)", "--format=json"}).output,
              HasSubstr("\"ones_in_g\": 20002"));
  EXPECT_THAT(run_program({"info", "interleave(parity(2), 10001)", "--format=csv"}).output,
              AllOf(HasSubstr(",ones_in_g,"), HasSubstr(",20002,")));
}

TEST(Cli, ARunNotesOnlyWhatWasWritten) {
  const auto log_of = [](const char* spec) {
    return run_program({"run", "--codec", spec, "--channel", "bsc(0.1)"}).errors;
  };
  EXPECT_THAT(log_of("crc(8, 0x1021)"), HasSubstr("width=16"));
  EXPECT_THAT(log_of("crc(8, x^12+x^5+1)"), Not(HasSubstr("width")));
}

}  // namespace
}  // namespace fecsim::test
