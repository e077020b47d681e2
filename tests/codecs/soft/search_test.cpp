#include <cmath>
#include <numeric>

#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "support/support.hpp"

// Near-ML decoders, against a search of all codewords.
namespace fecsim::test {
namespace {

Words all_codewords(const Codec& code) {
  Words messages(std::size_t{1} << code.info().k, code.info().k);
  for (std::size_t i = 0; i < messages.size(); ++i) messages[i].add_bits(0, code.info().k, i);
  return encode(code, messages);
}

/// The bits in which a word differs from the hard decisions, by their rank from 1.
std::vector<std::size_t> flipped_ranks(ConstWord word, std::span<const Llr> llrs,
                                       const std::vector<std::size_t>& by_rank) {
  std::vector<std::size_t> ranks;
  for (std::size_t rank = 0; rank < by_rank.size(); ++rank) {
    if ((word[by_rank[rank]] != 0) != std::signbit(llrs[by_rank[rank]].value))
      ranks.push_back(rank + 1);
  }
  return ranks;
}

enum class Measure : std::uint8_t { likelihood, sum_of_ranks };

/// That the decoder gives the codeword, and the message, that is best by this measure.
void expect_best_of_all(const std::string& spec, Measure measure, double esn0 = -3) {
  const auto code = codec(spec).codec;
  const CodeInfo& info = code->info();
  const Words codewords = all_codewords(*code);
  Random random(5);
  const std::vector<Llr> all =
      awgn_llrs(random, encode(*code, random_words(random, 40, info.k)), esn0);
  const WordBatch batch = decode_llrs(*code->make_decoder(), info, all);
  for (std::size_t frame = 0; frame < batch.words.size(); ++frame) {
    const auto llrs = std::span(all).subspan(frame * info.n, info.n);
    std::vector<std::size_t> by_rank(info.n);
    std::iota(by_rank.begin(), by_rank.end(), 0);
    std::ranges::sort(by_rank, {}, [&](std::size_t bit) { return std::abs(llrs[bit].value); });
    std::tuple<double, std::size_t, std::vector<std::size_t>, std::size_t> best{HUGE_VAL, 0, {}, 0};
    for (std::size_t message = 0; message < codewords.size(); ++message) {
      const std::vector<std::size_t> ranks = flipped_ranks(codewords[message], llrs, by_rank);
      double cost = 0;
      for (const std::size_t rank : ranks)
        cost +=
            measure == Measure::likelihood ? std::abs(llrs[by_rank[rank - 1]].value) : 1.0 * rank;
      if (cost <= std::get<0>(best)) best = std::min(best, {cost, ranks.size(), ranks, message});
    }
    const std::size_t message = std::get<3>(best);
    ASSERT_NE(batch.verdicts.statuses[frame], Status::failed) << spec;
    ASSERT_TRUE(std::ranges::equal(batch.words[frame].limbs(), codewords[message].limbs()))
        << spec << frame;
    ASSERT_TRUE(info.systematic || batch.messages[frame].bits(0, info.k) == message) << spec;
  }
}

TEST(NearMl, OsdOfFullOrderIsMl) {
  for (const char* spec :
       {"bch(15,7, decoder=osd, order=7)", "hamming(15,11, decoder=osd, order=99)",
        "reed-muller(1,5, decoder=osd, order=6)",
        "conv('7 5', 9, termination=tail-biting, decoder=osd, order=9)",
        "turbo(8, decoder=osd, order=8)", "product(parity(4), parity(4), decoder=osd, order=9)",
        "uncoded(5, decoder=osd)"}) {
    expect_best_of_all(spec, Measure::likelihood);
  }
  expect_best_of_all("bch(127,8, decoder=osd, order=8)", Measure::likelihood, -14);
}

TEST(NearMl, AFullListIsMl) {
  expect_best_of_all("polar(32,8, list=256)", Measure::likelihood, -7);
  expect_best_of_all("polar(32,7, crc=crc3-gsm, list=1024, systematic=true)", Measure::likelihood,
                     -7);
}

TEST(NearMl, OrbgrandGivesTheCodewordWithTheLeastSumOfRanks) {
  for (const char* spec : {"bch(15,7, decoder=orbgrand)", "polar(16,5, decoder=orbgrand)",
                           "parity(3, decoder=orbgrand)", "repetition(9, decoder=orbgrand)"}) {
    expect_best_of_all(spec, Measure::sum_of_ranks, -6);
  }
  const auto errors = [](const std::string& decoder) {
    return 1.0 * run_frames(point("bch(15,7, decoder=" + decoder + ")", "awgn(1)"), 20'000)
                     .frame_errors();
  };
  EXPECT_NEAR(errors("orbgrand") / errors("ml"), 1.05, 0.05);  // on the same noise
}

// Its order is {}, {1}, {2}, {3}, {1,2}, {4}, {1,3}, {5}, {1,4}, {2,3}, {6}, {1,5}, {2,4}, {1,2,3}.
// With over 64 checks.
TEST(NearMl, OrbgrandCountsItsQueriesAndStopsAtTheLimit) {
  std::vector<Llr> llrs(100);
  for (std::size_t bit = 0; bit < llrs.size(); ++bit) llrs[bit].value = 1.0F + bit;
  for (const auto& [ranks, queries] : std::vector<std::pair<std::vector<int>, std::uint32_t>>{
           {{}, 1}, {{3}, 4}, {{1, 2}, 5}, {{2, 3}, 10}, {{1, 5}, 12}, {{1, 2, 3}, 14}}) {
    std::vector<Llr> frame = llrs;
    for (const int rank : ranks) frame[rank - 1].value *= -1;
    for (const std::uint32_t limit : {queries, std::max(queries - 1, 1U)}) {
      const auto code =
          codec("repetition(100, decoder=orbgrand, max_queries=" + std::to_string(limit) + ")")
              .codec;
      const Verdicts verdicts = decode_llrs(*code->make_decoder(), code->info(), frame).verdicts;
      EXPECT_EQ(verdicts.statuses[0] == Status::failed, limit < queries);
      EXPECT_EQ(verdicts.iterations[0], limit);
    }
  }
}

TEST(NearMl, OsdOfOrderWCorrectsWErrorsAndOfLongCodesToo) {
  EXPECT_EQ(exhaust(codec("golay(24,12, decoder=osd, order=3)"), 3).failures(), 0U);
  EXPECT_GT(exhaust(codec("golay(24,12, decoder=osd, order=2)"), 3).failures(), 0U);
  EXPECT_EQ(run_frames(point("bch(255,131, decoder=osd)", "weight(2)"), 100).frame_errors(), 0U);
}

TEST(NearMl, IsRefusedWhereItCannotWork) {
  const Scratch scratch;
  write_file("h.txt", "1 1 0 1 0 0\n0 1 1 0 1 0\n1 0 1 0 0 1\n");
  EXPECT_EQ(codec("ldpc(h.txt, decoder=osd, order=3)").spec,
            R"(ldpc("h.txt", order=3, decoder=osd))");
  EXPECT_EQ(codec("ldpc(h.txt, decoder=osd, order=2)").spec, codec("ldpc(h.txt, auto, osd)").spec);
  EXPECT_THAT(codec("ldpc(h.txt, decoder=osd, order='Rows_First 1')").spec,
              HasSubstr(R"("rows-first 1")"));
  for (const auto& [spec, reason] : std::vector<std::pair<std::string, std::string>>{
           {"ldpc(h.txt, order=3)", "order needs decoder=osd"},
           {"ldpc(h.txt, order=rows-frist)", "did you mean 'rows-first'"},
           {"bch(15,7, max_queries=5)", "needs decoder=orbgrand"},
           {"bch(255,131, decoder=osd, order=8)", "an order above 7"},
           {"bch(8191,8178, decoder=orbgrand)", "n up to 4096"},
           {"interleave(rs(7,3), 2, decoder=osd)", "needs a binary code"},
           {"lte-turbo(40, decoder=osd, iterations=3)", "iterations does not apply"},
           {"nr-ldpc(100, 110, rv=1, decoder=osd)", "tell all messages apart"}}) {
    EXPECT_THAT(refusal(spec), HasSubstr(reason));
  }
}

// Decoders of one code meet the same noise.
TEST(MlErrors, AreAllErrorsOfMlAndNoMoreForOthers) {
  const Tally ml = run_frames(point("bch(31,16, decoder=ml)", "awgn(1)"), 1000);
  EXPECT_GT(ml.ml_errors, 50U);
  EXPECT_EQ(ml.ml_errors, ml.frame_errors());
  for (const std::string decoder : {"chase", "osd, order=0", "orbgrand, max_queries=3000"}) {
    const Tally other = run_frames(point("bch(31,16, decoder=" + decoder + ")", "awgn(1)"), 1000);
    EXPECT_GT(other.ml_errors, 0U);
    EXPECT_LE(other.ml_errors, ml.ml_errors);
    EXPECT_LT(other.ml_errors, other.frame_errors());
  }
}

// The ML decoder of a repetition code errs with chance Q(sqrt(2 Eb/N0)), whatever is sent.
TEST(MlErrors, MatchTheoryUnderBothMethodsAndLeaveTiesOut) {
  for (const Method method : {Method::pattern, Method::full}) {
    EXPECT_TRUE(is_plausible(
        run_frames(point("repetition(5, decoder=ml)", "awgn(0)", method), 20'000).ml_errors, 20'000,
        std::erfc(1) / 2));
  }
  const Tally erased = run_frames(point("conv('7 5', 10, decoder=bcjr)", "bec(0.6)"), 500);
  EXPECT_GT(erased.outcomes.silent(), 50U);
  EXPECT_EQ(erased.ml_errors, 0U);
}

TEST(MlErrors, AreStoredAndMergedOnlyWhereAllFramesHaveThem) {
  const Scratch scratch;
  ASSERT_TRUE(script_succeeds(R"sh(
    run() { fecsim run --codec 'hamming(7,4, decoder=[ml, hard])' --channel "awgn($1)" --max-frames "${@:2}"; }
    run 1 500 -o a.h5; run 1 1000 -o a.h5; run 1 1000 --seed 2 -o b.h5; fecsim merge a.h5 b.h5 -o sum.h5
    fecsim show sum.h5 --format csv | grep 'silent_rate_high,ml_errors,ml_error_rate,ml_error_rate_low,ml_error_rate_high$'
    fecsim plot sum.h5 --metric fer,ml_error_rate -o sum.svg; grep -q 'ML lower bound' sum.svg
    /usr/bin/python3 -c 'import h5py; curve = h5py.File("a.h5", "a")["curves/0"]; [curve.pop(name) for name in list(curve) if name.startswith("ml_")]'
    run '[1, 2]' 2000 -o a.h5; fecsim merge a.h5 b.h5 -o mixed.h5)sh"));
  const std::vector<Record> sum = read_results("sum.h5").records;
  EXPECT_EQ(sum.at(0).tally().ml_errors, sum[0].tally().frame_errors());
  EXPECT_FALSE(sum.at(1).counts_ml_errors);
  for (const char* path : {"a.h5", "mixed.h5"}) {
    const std::vector<Record> records = read_results(path).records;
    EXPECT_TRUE(std::isnan(estimate(records.at(0), Metric::ml_error_rate).value)) << path;
    EXPECT_TRUE(records.at(1).counts_ml_errors) << path;
  }
}

}  // namespace
}  // namespace fecsim::test
