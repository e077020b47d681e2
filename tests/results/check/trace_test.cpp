#include <fmt/format.h>

#include "fecsim/core/support/file_writing.hpp"
#include "support/support.hpp"

// The counts are single points of traces in github.com/aff3ct/error_rate_references.
namespace fecsim::test {
namespace {

struct TraceCase {
  const char* family;
  int k;
  int n;
  const char* channel;
  const char* point;
  const char* modem = "BPSK";
};

ProcessResult check_against(const TraceCase& trace, const std::string& spec,
                            const std::string& channel) {
  const Scratch scratch;
  const bool is_awgn = std::string(trace.channel) == "AWGN";
  write_file("trace.txt",
             fmt::format("# * Simulation\n# ** Noise type (E) = {}\n# * Codec\n# ** Type = {}\n# "
                         "** Info. bits (K) = {}\n# ** Frame size (N) = {}\n"
                         "# * Modem\n# ** Type = {}\n# * Channel\n# ** Type = {}\n{}\n",
                         is_awgn ? "EBN0" : "EP", trace.family, trace.k, trace.n, trace.modem,
                         trace.channel, trace.point));
  EXPECT_EQ(run_program({"run", "--codec", spec, "--channel", channel, "--frame-errors=400",
                         "--max-frames=2e4", "-o", "a.h5"})
                .status,
            0);
  return run_program({"check", "a.h5", "--against", "trace.txt"});
}

testing::Matcher<ProcessResult> exits_with(int status, const std::string& text) {
  return AllOf(testing::Field(&ProcessResult::errors, HasSubstr(text)),
               testing::Field(&ProcessResult::status, status));
}

TEST(Traces, OfRepetitionAreManyWordsUnderASoftDecoder) {
  const TraceCase trace{"REPETITION", 128, 4096, "AWGN", "-12.05 | 3.00 || 539 | 1552 | 505"};
  EXPECT_THAT(check_against(trace, "interleave(repetition(32, decoder=ml), 128)", "awgn(3)"),
              exits_with(0, "0 of 2 tests"));
  EXPECT_THAT(check_against(trace, "repetition(32, decoder=ml)", "awgn(3)"),
              exits_with(0, "0 of 1 tests"));
  EXPECT_THAT(
      check_against(trace, "repetition(32)", "awgn(3)"),
      exits_with(2, "run interleave(repetition(32, decoder=ml), depth=128) on awgn(ebn0=[3])"));
}

TEST(Traces, OfErasuresAreComparedInTheirOwnTerms) {
  const TraceCase guessed{"RS", 354, 378, "BEC", "0.0100 || 3597 | 5786 | 1003", "OOK"};
  EXPECT_THAT(check_against(guessed, "rs(63,59)", "bsc(0.005)"),
              exits_with(0, "compared with bsc(p/2)"));
  EXPECT_THAT(check_against(guessed, "rs(63,59)", "bec(0.01)"), exits_with(2, "on bsc(p=[0.005])"));
  const TraceCase unsolved{"UNCODED", 128, 128, "BEC", "0.0030 || 3191 | 1210 | 1003", "OOK"};
  EXPECT_THAT(check_against(unsolved, "uncoded(128)", "bec(0.003)"),
              exits_with(0, "every unsolved erasure"));
}

TEST(Traces, OfModernCodesMatchOnlyTheirOwnChannel) {
  if (!has_shared()) GTEST_SKIP() << "../shared is not there";
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds("traces=" + shell_words({source_path("../shared/traces")}) + R"sh(
    check() { rm -f a.h5; fecsim run --codec "$1" --channel "$2" --frame-errors 60 -o a.h5; fecsim check a.h5 --against "$traces"/$3*; }
    check 'uncoded(4003)' 'awgn([4, 12], modulation=qam16, demapper=max-log)' Uncoded
    check 'uncoded(4003)' 'rayleigh([10, 36], modulation=qam16, demapper=max-log)' Rayleigh_Uncoded
    fails_with 2 'modulation=qam16, demapper=max-log)' check 'uncoded(4003)' 'awgn(4)' Uncoded
    check 'ra(1024, 4, scale=1, iterations=10)' 'awgn([1.2, 1.5])' RA_
    check 'dvb-s2(8/9, frame=short, bch=false)' 'awgn(3.5)' LDPC_N16200
    check 'lte-turbo(1024, precision=int16)' 'rayleigh(1.5)' Rayleigh_Turbo
    fails_with 1 'tests failed' check 'lte-turbo(1024, precision=int16, iterations=2)' 'rayleigh(1.7)' Rayleigh_Turbo
    fails_with 0 'four tail bits' check 'ccsds-turbo(1784, decoder=log-map, iterations=10, precision=int16)' 'awgn(0)' Turbo_N5352)sh"));
}

TEST(Traces, OfPolarAndProductCodesMeetTheirOwnDesigns) {
  if (!has_shared()) GTEST_SKIP() << "../shared is not there";
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds("traces=" + shell_words({source_path("../shared/traces")}) + R"sh(
    check() { rm -f a.h5; fecsim run --codec "$1" --channel "$2" --frame-errors 60 -o a.h5; fecsim check a.h5 --against "$traces"/$3*; }
    fails_with 0 '0 of 4 tests' check 'polar(1024,512, systematic=true)' 'awgn([1.5, 2])' Polar_N1024
    fails_with 0 '0 of 1 tests' check 'polar(1024,512)' 'awgn(2)' Polar_N1024
    fails_with 0 '0 of 2 tests' check 'polar(2048,1024, design_ebn0=[0.8, 6], crc=crc32, list=32, systematic=true, precision=int8)' 'awgn(0.8)' Polar_N2048
    fails_with 2 'crc=0x4c11db7, width=32, list=32, systematic=true)' check 'polar(64,32)' 'awgn(1)' Polar_N2048
    word='bch(32,26, extended=true)'
    check "product($word, $word, decoder=chase-pyndiah)" 'awgn(1.5)' Turbo_prod
    fails_with 2 "product($word, $word, decoder=chase-pyndiah, iterations=8, test_bits=5)" check "product($word, $word)" 'awgn(1.5)' Turbo_prod)sh"));
}

TEST(Traces, WithoutACounterpartGetTheReason) {
  for (const auto& [trace, reason] : std::vector<std::pair<TraceCase, std::string>>{
           {{"RSC", 4, 7, "AWGN", "0 | 3 || 9 | 2 | 1"}, "run conv with k = 4 and the recursive"},
           {{"RA", 4, 8, "AWGN", "0 | 3 || 9 | 2 | 1"}, "run ra(4, 2, scale=1"},
           {{"POLAR_MK", 4, 9, "AWGN", "0 | 3 || 9 | 2 | 1"}, "does not have"},
           {{"POLAR", 4, 8, "AWGN", "0 | 3 || 9 | 2 | 1"}, "run polar(8,4"},
           {{"BCH", 4, 7, "OPTICAL", "3 || 9 | 2 | 1"}, "channel is optical"},
           {{"BCH", 4, 7, "AWGN", "0 | 3 || 9 | 2 | 1", "CPM"}, "modulation is cpm"},
           {{"BCH", 7, 15, "AWGN", "0 | 3 || 9 | 2 | 1"}, "run bch(15,7)"},
           {{"LDPC", 4, 7, "BEC", "# * Decoder\n# ** Type (D) = BP_FLOODING\n0.1 || 9 | 2 | 1"},
            "count unsolved erasures differently"}}) {
    EXPECT_THAT(check_against(trace, "bch(7,4)", "awgn(3)"), exits_with(2, reason));
  }
}

}  // namespace
}  // namespace fecsim::test
