#include <cmath>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/results/check/theory.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

TEST(Alphabets, OddFieldsKeepTheFieldLaws) {
  Random random(1);
  for (const std::uint32_t q : {3, 9, 125, 929, 59049, 65521}) {
    const Field field = Field::of_size(q);
    const Alphabet alphabet(q);
    for (int trial = 0; trial < 500; ++trial) {
      const auto a = static_cast<Element>(random.below(q));
      const auto b = static_cast<Element>(random.below(q));
      const auto c = static_cast<Element>(random.below(q));
      ASSERT_EQ(field.add(a, b), alphabet.add(a, b));
      ASSERT_EQ(field.subtract(a, b), alphabet.subtract(a, b));
      ASSERT_EQ(field.multiply(a, alphabet.add(b, c)),
                alphabet.add(field.multiply(a, b), field.multiply(a, c)));
      ASSERT_TRUE(field.degree() > 1 || field.multiply(a, b) == std::uint64_t{a} * b % q);
    }
  }
  EXPECT_EQ(Alphabet(9).add(5, 7), 0);  // digit by digit: 12 + 21
  EXPECT_EQ(Alphabet(10).add(5, 7), 2);
}

TEST(Alphabets, PerfectCodesDetectNothingAndMatchTheClosedForm) {
  constexpr double p = 0.06;
  constexpr std::uint64_t frames = 20'000;
  for (const char* spec : {"golay(11,6)", "golay(23,12)", "hamming(13,10, q=3)",
                           "hamming(5,3, q=4)", "hamming(10,8, q=9)"}) {
    const CodeInfo code = codec(spec).codec->info();
    double fer = 1;
    double ways = 1;
    for (std::uint32_t weight = 0; weight <= code.corrects;
         ways *= (code.n - weight) / (weight + 1.0), ++weight)
      fer -= ways * std::pow(p, weight) * std::pow(1 - p, code.n - weight);
    for (const Method method : {Method::pattern, Method::full}) {
      const Tally tally = run_frames(point(spec, "qsc(0.06)", method), frames);
      EXPECT_EQ(tally.outcomes[Outcome::detected], 0U) << spec;
      EXPECT_TRUE(is_plausible(tally.frame_errors(), frames, fer)) << spec;
    }
    Theory theory(registry());
    EXPECT_NEAR(theory.rate(spec, parse_spec("qsc(0.06)"), Metric::silent_rate).value() / fer, 1,
                1e-9)
        << spec;
  }
}

TEST(Alphabets, BitErrorsCountSymbols) {
  const Tally tally = run_frames(point("parity(9, q=929)", "weight(9)"), 100);
  EXPECT_EQ(tally.bit_errors.sum, 800U);
  EXPECT_EQ(exhaust(codec("rs(6,2, q=7)"), 2).total(), 15U * 36);
}

TEST(Alphabets, RunThroughEveryCommand) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    codes=(--codec 'golay(12,6)' --codec 'rs(8,4, q=9)' --codec isbn10 --codec 'product(parity(3, q=3), hamming(4,2, q=3))')
    for method in pattern full stratified; do
      fecsim run "${codes[@]}" --channel 'qsc(0.1)' --method $method --frame-errors 300 -o $method.h5
      fecsim check $method.h5 --against theory
    done
    fecsim run "${codes[@]}" --channel 'qsc(0.1)' --method full --frame-errors 300 --seed 2 -o other.h5
    fecsim merge full.h5 other.h5 -o both.h5
    fecsim show both.h5 --format json | grep '"alphabet": 9'
    fecsim replay both.h5 2> notes; [[ ! -s notes ]]
    fecsim plot both.h5 --metric ber -o ber.svg; grep -q 'message symbols' ber.svg
    [[ $(echo '1 ? 0 0 0 1 0 2 1 ? 2' | fecsim decode 'golay(11,6)') == '0 0 0 0 0 1 0 2 1 2 2 corrected 3' ]]
    fails_with 2 'use qsc, weight, swap' fecsim run --codec 'golay(11,6)' --channel 'bsc(0.1)'
    fails_with 2 'bursts are of bits' fecsim verify 'golay(11,6)' --burst 2
    fails_with 2 'from 0 to 2' fecsim encode 'golay(11,6)' <<< '0 0 0 0 0 3')sh"));
}

TEST(Alphabets, APluginMayHaveOneButNotLeaveIt) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    export FECSIM_PLUGIN_PATH=$built/libprobes.so
    fecsim verify 'extend(negated(false))'
    fails_with 3 'outside the alphabet' fecsim run --codec 'negated(true)' --channel 'qsc(0.1)')sh"));
}

TEST(Alphabets, EqualCodesHaveOneSpec) {
  const Scratch scratch;
  for (const auto& [written, canonical] :
       {std::pair{"rs(15,11, q=16)", "rs(15,11)"},
        {"rs(n=15, t=2, q=256)", "rs(15,11, m=8)"},
        {"hamming(7,4, q=2)", "hamming(7,4)"},
        {"golay(11)", "golay(11,6)"},
        {"bch(n=26, t=2, q=3, m=3)", "bch(26,17, q=3)"},
        {"cyclic(11, x^5+2x^3+x^2+2x+2, q=3)", "cyclic(n=11, poly=\"1 0 2 1 2 2\", q=3)"},
        {"cyclic(11, '-x^5 + x^3 - x^2 + x + 1', q=3)", "cyclic(n=11, poly=\"1 0 2 1 2 2\", q=3)"},
        {"goppa(m=4, g='1 1 8')", "goppa(m=4, t=2)"},
        {"linear('[[1,0,1,1], [0,1,1,-1]]', q=3)", "linear(generator=\"1011 0112\", q=3)"},
        {"linear('1 1 12', q=13)", "linear(generator=\"1 1 12\", q=13)"}}) {
    EXPECT_EQ(codec(written).spec, canonical);
  }
  write_file("g.csv", "\xEF\xBB\xBFThe tetracode\r\n1;0;1;1\r\n\r\n0;1;1;2\r\n");
  EXPECT_EQ(encoded_text("linear(g.csv, q=3)", "1 1"), "1 1 2 0");
}

TEST(Alphabets, NameWhatIsWrong) {
  for (const auto& [spec, cause] : {std::pair{"rs(5,3, q=6)", "such as 5 or 7"},
                                    {"rs(7,3, q=7)", "length of 6"},
                                    {"rs(8,4, q=9, poly=14)", "does not apply with q=9"},
                                    {"bch(n=15, t=2, q=4)", "must be a prime"},
                                    {"bch(n=22, t=2, m=6, root_step=3)", "order 21"},
                                    {"hamming(14,11, q=3)", "at least 4 checks"},
                                    {"golay(12,7)", "(12,6)"},
                                    {"cyclic(11, '1 3 1', q=3)", "coefficient 3"},
                                    {"linear('1 1; 2 2', q=3)", "dependent"},
                                    {"goppa(m=3, g='1 0 1')", "repeated factor"},
                                    {"concat(golay(11,6), hamming(15,11))", "same q"},
                                    {"product(parity(3, q=3), parity(3, q=4))", "same q"}}) {
    EXPECT_THAT(refusal(spec), HasSubstr(cause)) << spec;
  }
}

}  // namespace
}  // namespace fecsim::test
