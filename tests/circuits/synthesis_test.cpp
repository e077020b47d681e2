#include <fmt/format.h>

#include "circuits/tools.hpp"
#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/circuits/survey.hpp"
#include "fecsim/core/support/file_writing.hpp"

namespace fecsim::test {
namespace {

testing::AssertionResult succeeds_with_library(const std::string& script) {
  return script_succeeds("liberty=" + shell_words({default_liberty}) + R"sh(
    figure() { grep -o "\"$1\": [0-9.]*" "$2" | cut -d ' ' -f 2; }
    near() { awk -v a="$1" -v b="$2" 'BEGIN { exit !(a > 0.995 * b && a < 1.005 * b) }'; }
  )sh" + script);
}

// OpenSTA times the cells, Yosys adds up their areas, and Icarus runs them.
TEST(Synthesis, SlowOtherToolsAgreeAboutTheNetlist) {
  if (!has_synthesis() || !has_tools("sta iverilog")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  EXPECT_TRUE(succeeds_with_library(R"sh(
    # SPEC PART FORM NAME
    compare() {
      fecsim rtl "$1" --vectors 100 -o "$4"; cd "$4"
      fecsim synth "$1" --part "$2" --form "$3" --netlist "$4_$2.v" --format json > figures
      echo "read_liberty $liberty; read_verilog $4_$2.v; link_design $4_$2
        report_checks -unconstrained -format end -digits 3" > timing.tcl
      near "$(sta -no_init -exit timing.tcl | awk '/\(output\)/ { print $4 }')" "$(figure delay_ns figures)"
      yosys -p "read_liberty -lib $liberty; read_verilog $4_$2.v; stat -liberty $liberty" > sums
      near "$(awk '/Chip area/ { print $NF }' sums)" "$(figure area figures)"
      iverilog -o bench ./*.v "${liberty%.lib}.v" 2> /dev/null; vvp bench | grep ^PASS; cd ..
    }
    compare 'bch(15,7)' decoder published bch_15_7
    compare 'modified-bch(m=5)' decoder direct modified_bch_m5
    compare 'hamming(12,4)' encoder direct hamming_12_4)sh"));
}

TEST(Synthesis, SlowTheLocatorGivesEveryCorrectableError) {
  if (!has_tools("iverilog")) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  write_file("pairs.v", R"(module pairs;
    reg [N-1:0] received; wire [N-1:0] found; integer i, j, right = 0;
    parameter N = 0;
    x_locator locator(received, found);
    initial begin
      for (i = 0; i <= N; i = i + 1) for (j = 0; j <= i; j = j + 1) begin
        received = 1 << i | 1 << j;
        #1 right = right + (found === received);
      end
      $display("%0d", right);
    end
  endmodule)");
  for (const char* spec :
       {"bch(15,7)", "modified-bch(m=4)", "block-ldpc(m=3, wr=2, detection=bch)"}) {
    const CodeCircuits circuits(codec(spec));
    const std::uint32_t n = circuits.code().codec->info().n;
    for (const auto form : {hdl::Form::direct, hdl::Form::table, hdl::Form::published}) {
      write_file("x.v", to_verilog(circuits.build(CircuitPart::locator, form, "x")));
      const ProcessResult result =
          run_shell(fmt::format("iverilog -Ppairs.N={} *.v; vvp a.out", n));
      EXPECT_EQ(result.output, fmt::format("{}\n", (n + 1) * (n + 2) / 2)) << spec << result.errors;
    }
  }
}

TEST(Synthesis, ASweepGivesARowForEachCircuitAndAFigure) {
  if (!has_synthesis()) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  EXPECT_TRUE(succeeds_with_library(R"sh(
    fecsim synth 'hamming(7,4)' 'bch(n=[15,31], t=2)' --form direct --form published --threads 2 \
      --format json -o both.svg > figures
    [[ $(grep -o '"form": "[a-z]*' figures | cut -c 10- | xargs) == 'direct published direct published' ]]
    mapfile -t delays < <(figure delay_ns figures); [[ ${#delays[@]} == 5 ]]
    printf '%s\n' "${delays[@]:0:2}" "${delays[3]}" "${delays[4]}" | sort -c -n
    grep 'bch, published decoder' both.svg; grep 'hamming, decoder' both.svg)sh"));
}

TEST(Synthesis, SlowAnotherLibraryIsReadUnderAnyNameAndInItsOwnUnit) {
  if (!has_synthesis()) GTEST_SKIP() << install_tools;
  const Scratch scratch;
  EXPECT_TRUE(succeeds_with_library(R"sh(
    name="my 'cells\"; quit.lib"
    synth() { fecsim synth 'secded(22,16)' --format json "$@"; }
    synth > usual
    sed 's/time_unit : "1ns"/time_unit : "100ps"/' "$liberty" > "$name"
    synth --liberty "$name" > faster
    awk -v a="$(figure delay_ns usual)" -v b="$(figure delay_ns faster)" \
      'BEGIN { exit !(a > 9 * b && a < 11 * b) }'
    sed 's/time_unit : "1ns"/time_unit : "1us"/' "$liberty" > odd.lib
    fails_with 2 time_unit synth --liberty odd.lib
    : > empty.lib; fails_with 2 'empty.lib: not a Liberty library' synth --liberty empty.lib
    fails_with 2 'absent.lib: cannot read' synth --liberty absent.lib
    cp "$liberty" cells.svg; fails_with 2 'reads that file' synth --liberty cells.svg -o cells.svg
    cmp "$liberty" cells.svg)sh"));
}

TEST(Synthesis, BadRequestsAndMissingToolsAreNamedBeforeAnyWork) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    program=$(type -P fecsim); echo mine | tee cells.lib > mine.v
    synth() { PATH=/nowhere "$program" synth --liberty cells.lib "$@"; }
    fails_with 3 'apt install yosys' synth 'hamming(7,4)'
    fails_with 2 'golay(23,12): this code has no circuit' synth 'hamming(7,4)' 'golay(23,12)'
    fails_with 2 'at most 1,000 circuits' synth 'modified-bch(n=100:1:2000)'
    fails_with 2 'room for 26 curves' synth 'rs(40, 10:1:38, correct=1)' -o a.svg
    fails_with 2 'must end in' synth 'hamming(7,4)' -o a.txt
    fails_with 2 'takes one circuit' synth 'bch(n=[15,31], t=2)' --netlist a.v
    fails_with 2 'mine.v: exists' synth 'hamming(7,4)' --netlist mine.v
    fails_with 2 'unknown --part' synth 'hamming(7,4)' --part all)sh"));
}

TEST(Synthesis, CodesThatDifferInSizeAloneShareACurve) {
  std::vector<SurveyedCircuit> survey = plan_survey(
      registry(),
      {"modified-bch(m=[4,5])", "modified-bch(n=79)", "secded(22,16, layout=[hamming, hsiao])",
       "block-ldpc(m=[3,5], k=[30,60])", "rs(18,16, m=8)", "rs(10,8, m=8)"},
      {CircuitPart::decoder}, {hdl::Form::table});
  for (SurveyedCircuit& circuit : survey) circuit.result = Synthesis{1, 1, 1, ""};
  std::vector<std::string> curves;
  for (const CircuitCurve& curve : survey_curves(survey))
    curves.push_back(fmt::format("{}: {}", curve.label, curve.points.size()));
  EXPECT_THAT(curves,
              ElementsAre("modified-bch, table decoder: 3", "secded, decoder: 1",
                          "secded(layout=hsiao), decoder: 1",
                          "block-ldpc(m=3, inner=bch, detection=identity), table decoder: 2",
                          "block-ldpc(m=5, inner=bch, detection=identity), table decoder: 2",
                          "rs(m=8) with 2 checks, decoder: 2"));
}

}  // namespace
}  // namespace fecsim::test
