#include <fmt/format.h>

#include <array>
#include <bit>
#include <set>

#include "circuits/tools.hpp"
#include "fecsim/circuits/code_circuits.hpp"
#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/circuits/test_vectors.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::test {
namespace {

struct CircuitCase {
  const char* spec;
  const char* form;
  /// The bench must hold every pattern up to this weight.
  int complete_weight;
};

// Each family whole and shortened, and each form with each kind of sums.
constexpr std::array<CircuitCase, 28> circuit_cases{{
    {"hamming(3,1)", "direct", 3},
    {"hamming(15,11)", "direct", 3},
    {"hamming(12,8)", "direct", 3},
    {"secded(16,11)", "direct", 3},
    {"secded(22,16, layout=hsiao)", "direct", 3},
    {"secded(137,128)", "direct", 1},
    {"rs(4,2)", "direct", 3},
    {"rs(10,8, m=8, first_root=0)", "direct", 1},
    {"rs(9,6, m=4, poly=0x19, first_root=5, root_step=7)", "direct", 1},
    {"rs(7,3, correct=1)", "direct", 2},
    {"bch(15,7)", "direct", 3},
    {"bch(16,7, extended=true)", "table", 3},
    {"bch(20,10, poly=0x3D)", "direct", 3},
    {"bch(19,8, extended=true)", "published", 3},
    {"bch(144,128)", "table", 1},
    {"modified-bch(m=4)", "direct", 3},
    {"modified-bch(m=4)", "table", 3},
    {"modified-bch(m=4)", "published", 3},
    {"modified-bch(n=19)", "direct", 3},
    {"modified-bch(n=19)", "table", 3},
    {"modified-bch(n=19)", "published", 3},
    {"block-ldpc(m=4, wr=1, inner=modified)", "direct", 3},
    {"block-ldpc(m=3, wr=2)", "direct", 3},
    {"block-ldpc(m=3, wr=2, inner=modified, detection=bch)", "table", 3},
    {"block-ldpc(m=3, k=12, detection=bch, parity=true)", "published", 3},
    {"block-ldpc(m=3, k=10)", "table", 3},
    {"block-ldpc(m=3, wr=4, detection=bch)", "direct", 1},
    {"block-ldpc(m=4, k=64, inner=modified)", "direct", 1},
}};

class SlowCircuit : public testing::TestWithParam<CircuitCase> {};

TEST_P(SlowCircuit, EqualsTheCodecInBothLanguagesAndLintsClean) {
  if (!has_tools("iverilog ghdl verilator")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  const auto [spec, form, weight] = GetParam();
  EXPECT_TRUE(script_succeeds(fmt::format(R"sh(
    for language in verilog vhdl; do
      fecsim rtl '{}' --form {} --vectors {} --language $language --name ecc -o .
    done
    grep 'every error pattern up to weight {}' ecc_vectors.txt
    iverilog -g2001 -Wall -o bench ecc_*.v 2> warnings; [[ ! -s warnings ]]
    vvp bench | grep ^PASS
    ghdl -c ecc_encoder.vhd ecc_decoder.vhd ecc_tb.vhd -r ecc_tb &> report; grep ^PASS report
    [[ $(wc -l < report) == 1 ]]
    ghdl -s --std=08 ecc_encoder.vhd ecc_decoder.vhd ecc_tb.vhd
    verilator --lint-only -Wall --timing ecc_*.v &> warnings; [[ ! -s warnings ]])sh",
                                          spec, form, weight == 1 ? 300 : 5000, weight)));
}

INSTANTIATE_TEST_SUITE_P(Codes, SlowCircuit, testing::ValuesIn(circuit_cases), [](const auto& at) {
  return test_name(std::string(at.param.spec) + at.param.form, at.index);
});

// This is what the sanitizers see of the generators.
TEST(Circuits, EveryFormHasThePortsOfTheContract) {
  for (const CircuitCase& example : circuit_cases) {
    const CodeCircuits circuits(codec(example.spec));
    const std::uint32_t n = circuits.code().codec->info().frame_bits() - 1;
    const std::uint32_t k = circuits.code().codec->info().message_bits() - 1;
    for (const auto form : {hdl::Form::direct, hdl::Form::table, hdl::Form::published}) {
      const hdl::Module decoder = circuits.build(CircuitPart::decoder, form, "x");
      EXPECT_THAT(to_verilog(decoder),
                  testing::StartsWith(fmt::format(
                      "module x_decoder (\n  input  wire [{}:0] received,\n  output wire [{}:0] "
                      "message,\n  output wire corrected,\n  output wire failed\n);",
                      n, k)));
      EXPECT_THAT(to_vhdl(decoder),
                  HasSubstr(fmt::format("received : in std_logic_vector({} downto 0);", n)));
    }
    EXPECT_THAT(to_vhdl(circuits.build(CircuitPart::encoder, {}, "x")),
                HasSubstr(fmt::format("word : out std_logic_vector({} downto 0)\n", n)));
  }
}

TEST(Circuits, TheVectorsHoldEveryPatternThatTheyClaim) {
  const TestVectors vectors = make_test_vectors(*codec("secded(22,16)").codec, 1540);
  EXPECT_EQ(vectors.complete_weight, 3U);
  std::array<std::set<std::uint64_t>, 23> patterns;
  for (const std::string_view line : split_lines(vectors.lines)) {
    const auto field = [&](int i) {
      return std::stoull(std::string(split_words(line).at(i)), nullptr, 16);
    };
    const int weight = std::popcount(field(1) ^ field(2));
    patterns.at(weight).insert(field(1) ^ field(2));
    if (weight > 2) continue;
    EXPECT_EQ(field(4), 1U << weight) << line;
    EXPECT_EQ(field(3), weight == 2 ? field(2) >> 6 : field(0)) << line;
  }
  EXPECT_EQ(patterns[1].size(), 22U);
  EXPECT_EQ(patterns[2].size(), 231U);
  EXPECT_EQ(patterns[3].size(), 1540U);
  EXPECT_GT(patterns[4].size(), 200U);
  EXPECT_EQ(make_test_vectors(*codec("secded(22,16)").codec, 1539).complete_weight, 2U);
}

// The order of the bits, without fecsim's own bench and vectors.
TEST(Circuits, SlowTheWorkedWordsGoInAsTheyAreWritten) {
  if (!has_tools("iverilog")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  std::string steps;
  std::string expected;
  for (const CsvRow& row : reference("words.csv")) {
    if (row.at("codec") != "bch(15,7)") continue;
    const std::string& output = row.at("output");
    if (row.at("command") == "encode") {
      steps += fmt::format("sent = 7'b{}; #1 $display(\"%b\", word);\n", row.at("input"));
      expected += output + '\n';
      continue;
    }
    steps += fmt::format("received = 15'b{}; #1 $display(\"%b %b%b\", message, c, f);\n",
                         row.at("input"));
    expected +=
        fmt::format("{} {:d}{:d}\n", output.substr(0, 7), output[17] == 'o', output[16] == 'f');
  }
  ASSERT_THAT(expected, AllOf(HasSubstr(" 00\n"), HasSubstr(" 10\n"), HasSubstr(" 01\n")));
  write_file("words.v", R"(module words;
    reg [6:0] sent; reg [14:0] received; wire [14:0] word; wire [6:0] message; wire c, f;
    bch_15_7_encoder encoder(sent, word);
    bch_15_7_decoder decoder(received, message, c, f);
    initial begin )" + steps +
                            "end endmodule\n");
  EXPECT_EQ(
      run_shell("fecsim rtl 'bch(15,7)' -o . >&2; iverilog words.v *coder.v; vvp a.out").output,
      expected);
}

TEST(Circuits, SlowAPlantedFaultFailsTheBench) {
  if (!has_tools("iverilog ghdl")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    for language in verilog vhdl; do
      fecsim rtl 'secded(22,16)' --vectors 50 --language $language --name ecc -o good
    done
    v() { iverilog -o bench ecc_*.v && vvp bench >&2; }
    vhd() { ghdl -c ecc_encoder.vhd ecc_decoder.vhd ecc_tb.vhd -r ecc_tb >&2; }
    # SIMULATOR FILE EDIT
    plant() { cp good/* .; sed -i -E "$3" "$2"; if cmp -s "$2" "good/$2"; then return 1; fi; fails_with 1 FAIL "$1"; }
    cp good/* .; v; vhd
    plant v ecc_decoder.v 's/hit\[20\] =/hit[X] =/; s/hit\[21\] =/hit[20] =/; s/hit\[X\]/hit[21]/'
    plant v ecc_decoder.v "s/assign hit\[0\] = .*/assign hit[0] = 1'b0;/"
    plant v ecc_decoder.v '/assign failed/d'
    plant v ecc_encoder.v 's/word\[0\] = /&~/'
    plant v ecc_vectors.txt '$d'
    plant vhd ecc_decoder.vhd 's/hit\(20\) <=/hit(X) <=/; s/hit\(21\) <=/hit(20) <=/; s/hit\(X\)/hit(21)/'
    plant vhd ecc_decoder.vhd '/corrected <=/d'
    plant vhd ecc_encoder.vhd 's/word\(0\) <= /&not /'
    plant vhd ecc_vectors.txt '$d'
    cp good/* .; rm ecc_vectors.txt; fails_with 1 'FAIL.*missing' v)sh"));
}

TEST(Circuits, SlowThePluginRunsVerilogAndVerifyFindsAFaultInIt) {
  if (!has_tools("verilator cmake ninja")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds("example=" + shell_words({source_path("examples/verilator")}) + R"sh(
    code='secded(72,64, layout=hsiao)'
    fecsim rtl "$code" --name ecc -o 'my rtl'
    cmake -S "$example" -B plugin -G Ninja -DCMAKE_BUILD_TYPE=None -DSOURCES='my rtl/ecc_decoder.v' \
      -DCMAKE_PREFIX_PATH="$built/.." >&2
    cmake --build plugin --parallel 1 >&2
    export FECSIM_PLUGIN_PATH=plugin/librtl.so
    fecsim verify "rtl($code)" --weight 3 --format csv > circuit
    fecsim verify "$code" --weight 3 --format csv | cmp - circuit
    fecsim run --codec "rtl($code, codeword_independent=[false, true])" --channel 'bsc(0.02)' \
      --max-frames 2e4 --threads 2 -o a.h5
    fecsim check a.h5 --against theory | grep miscorrection
    fails_with 2 'decodes 72 bits to 64, but' fecsim info 'rtl(secded(39,32))'

    sed -i 's/hit\[20\] =/hit[X] =/; s/hit\[21\] =/hit[20] =/; s/hit\[X\]/hit[21]/' 'my rtl/ecc_decoder.v'
    cmake --build plugin --parallel 1 >&2
    fails_with 1 'BROKEN at weight 1' fecsim verify "rtl($code)" --format csv
    grep 'miscorrected: errors at 50' errors)sh"));
}

TEST(Circuits, OtherDecodersAreRefusedWithTheList) {
  for (const auto& [spec, cause] : std::map<std::string, std::string>{
           {"golay(23,12)", "this code has no circuit"},
           {"interleave(secded(39,32), depth=2)", "this code has no circuit"},
           {"bch(63,45)", "t = 3"},
           {"bch(63,57)", "t = 1"},
           {"bch(63,45, correct=2)", "correct=2"},
           {"bch(63,51, correct=1)", "correct=1"},
           {"hamming(7,4, decoder=ml)", "decoder=ml"},
           {"modified-bch(m=5, decoder=chase)", "decoder=chase"},
           {"block-ldpc(m=3, wr=3, t=3)", "t = 3"},
           {"rs(36,32, m=8)", "would correct one with correct=1"},
           {"rs(18,16, m=8, correct=0)", "corrects 0 symbols"}}) {
    EXPECT_THAT(refusal([text = spec] { CodeCircuits{codec(text)}; }),
                AllOf(HasSubstr(cause), HasSubstr("hamming, secded, bch with t = 2")));
  }
  EXPECT_THAT(refusal([] { CodeCircuits{codec("block-ldpc(m=9, wr=20)")}; }),
              HasSubstr("at most 65,536 bits"));
  EXPECT_THAT(refusal([] { CodeCircuits{codec("rs(255,201, correct=1)")}; }),
              HasSubstr("at most 32"));
}

TEST(Circuits, RtlReplacesOnlyItsOwnUntouchedFiles) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    folder="a 'b\"/c"
    rtl() { fecsim rtl "$1" -o "$folder" --vectors 5 "${@:2}"; }
    rtl 'secded(22,16, layout=hsiao)' | grep -F "$folder/secded_22_16_hsiao_decoder.v"
    echo mine > "$folder/notes.txt"
    rtl 'hamming(7,4)' --name module; rtl 'bch(15,7)' --name module
    grep 'bch(15,7)' "$folder/module_encoder.v"; grep mine "$folder/notes.txt"

    echo '// reviewed' >> "$folder/module_tb.v"; echo 'module mine;' > "$folder/own_decoder.v"
    cp -r "$folder" before
    fails_with 2 'module_tb.v: exists, and is not as fecsim wrote it' rtl 'hamming(7,4)' --name module
    fails_with 2 'own_decoder.v: exists' rtl 'hamming(7,4)' --name own
    for name in '' 7up a-b a__b a_ _a ../a 'a b' é; do
      fails_with 2 'is no identifier' rtl 'hamming(7,4)' --name "$name"
    done
    fails_with 2 "did you mean 'vhdl'" rtl 'hamming(7,4)' --language vhd
    fails_with 2 'unknown --form' rtl 'bch(15,7)' --form quick
    diff -r "$folder" before

    fails_with 2 'needs -o DIR' fecsim rtl 'hamming(7,4)'
    fails_with 2 'cannot make this folder' fecsim rtl 'hamming(7,4)' -o before/notes.txt
    fails_with 2 'would pass 1 GiB' fecsim rtl 'bch(1023,1003)' --vectors 1e8 -o new
    fails_with 2 'no circuit' fecsim rtl 'golay(23,12)' -o new; [[ ! -e new ]])sh"));
}

}  // namespace
}  // namespace fecsim::test
