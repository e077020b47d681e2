#include <cmath>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/compositions/composition.hpp"
#include "fecsim/codecs/linear/word_forms.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "fecsim/core/words/word_conversions.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::uint64_t failing_bursts(const std::string& spec, std::uint32_t length) {
  const PatternList list = list_bursts(codec(spec), length);
  return run_frames(list.point, list.size).frame_errors();
}

/// Whether a random frame survives the erasure of these runs of `length` symbols.
bool recovers(const NamedCodec& named, std::span<const std::uint32_t> runs, std::uint32_t length,
              Random& random) {
  const CodeInfo& code = named.codec->info();
  const Words sent = encode(*named.codec, random_words(random, 1, code.k, code.symbol_bits));
  Words received = sent;
  Words erased(1, code.n);
  for (const std::uint32_t run : runs) {
    for (std::uint32_t i = run * length; i < (run + 1) * length; ++i) {
      received[0].set(i % code.n, random.below(256));
      erased[0].add(i % code.n, 1);
    }
  }
  const WordBatch decoded = decode(*named.codec, received, erased);
  return decoded.verdicts.statuses[0] == Status::corrected && decoded.words == sent;
}

TEST(Compositions, WordsAreLaidOutAsDefined) {
  EXPECT_EQ(run_program({"encode", "interleave(parity(3), 2)"}, "1011").output, "110110\n");
  EXPECT_EQ(run_program({"encode", "product(parity(3), repetition(2))"}, "10").output, "101101\n");
  EXPECT_EQ(run_program({"encode", "concat(parity(2), repetition(3))"}, "1").output, "111111\n");
  // Four words; the second symbol of each is sent one word late.
  EXPECT_EQ(run_program({"encode", "forney(repetition(2), 2, 1)"}, "1001").output, "11010010\n");
}

// 80 symbols hold any burst of 79 * 8 + 1 bits.
TEST(Compositions, InterleavingMultipliesTheBurstLimit) {
  EXPECT_EQ(failing_bursts("interleave(rs(255,223), depth=5)", 633), 0U);
  EXPECT_GT(failing_bursts("interleave(rs(255,223), depth=5)", 634), 0U);
}

// A word has at most every 12th symbol that is sent, so 8 * 12 symbols hold 8 of its own.
TEST(Compositions, ForneyHasItsComputedBurstLimit) {
  constexpr std::uint32_t limit = (8 * 12 - 1) * 8 + 1;
  EXPECT_EQ(failing_bursts("forney(rs(204,188), 12, 17)", limit), 0U);
  EXPECT_GT(failing_bursts("forney(rs(204,188), 12, 17)", limit + 1), 0U);
}

TEST(Compositions, VerifyFindsTheLongestBurst) {
  const ProcessResult result =
      run_program({"verify", "interleave(hamming(7,4), 6)", "--burst", "9"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, HasSubstr("always corrected: 6 bits\n"));
}

// Fifteen frames touch sixteen C1 words, and so four symbols of a C2 word.
TEST(Compositions, CircRecoversFifteenFrames) {
  const NamedCodec circ = codec("circ");
  Random random(1);
  int recovered_sixteen = 0;
  for (std::uint32_t first = 0; first < circ.codec->info().n / 32; ++first) {
    std::vector<std::uint32_t> frames;
    while (frames.size() < 15) frames.push_back(first + frames.size());
    ASSERT_TRUE(recovers(circ, frames, 32, random)) << first;
    frames.push_back(first + 15);
    recovered_sixteen += recovers(circ, frames, 32, random) ? 1 : 0;
  }
  EXPECT_EQ(recovered_sixteen, 0);
  // Unmarked damage, which the inner decoder has to find: it touches 15 frames at most.
  EXPECT_EQ(run_frames(point("circ", "burst(3585)"), 100).frame_errors(), 0U);
}

TEST(Compositions, DvdRecoversAnySixteenRows) {
  const NamedCodec dvd = codec("dvd");
  Random random(1);
  SubsetSampler rows(208);
  for (int trial = 0; trial < 10; ++trial)
    EXPECT_TRUE(recovers(dvd, rows.draw(random, 16), 182, random));
  EXPECT_FALSE(recovers(dvd, rows.draw(random, 17), 182, random));
  EXPECT_EQ(dvd.codec->info().message_position(12 * 172), 13U * 182);
}

TEST(Compositions, WordErrorsDoNotDependOnDepthWithoutBursts) {
  constexpr double hamming_fer = 4.438054e-02;
  for (const Method method : {Method::pattern, Method::full}) {
    const Tally tally =
        run_frames(point("interleave(hamming(7,4), 8)", "bsc(0.05)", method), 20'000);
    EXPECT_TRUE(is_plausible(tally.word_errors.sum, 8 * 20'000, hamming_fer));
    EXPECT_TRUE(is_plausible(tally.frame_errors(), 20'000, 1 - std::pow(1 - hamming_fer, 8)));
  }
}

// The inner code flags an odd number of flips in a symbol's five bits. With erasures, a frame
// survives when 2e + s <= 4.
TEST(Compositions, InnerFailuresBecomeErasures) {
  constexpr double p = 0.04;
  const double clean = std::pow(1 - p, 5);
  const double flagged = (1 - std::pow(1 - 2 * p, 5)) / 2;
  double survives = 0;
  for (int e = 0; e <= 2; ++e) {
    for (int s = 0; 2 * e + s <= 4; ++s) {
      survives += std::tgamma(16) / std::tgamma(e + 1) / std::tgamma(s + 1) /
                  std::tgamma(16 - e - s) * std::pow(1 - clean - flagged, e) *
                  std::pow(flagged, s) * std::pow(clean, 15 - e - s);
    }
  }
  const Point where = point("concat(rs(15,11), parity(5), erasures=true)", "bsc(0.04)");
  EXPECT_EQ(where.method, Method::pattern);
  EXPECT_TRUE(is_plausible(run_frames(where, 50'000).frame_errors(), 50'000, 1 - survives));
}

// An inner word is lost with four erasures at least, and a frame with five such words.
TEST(Compositions, AFailedInnerWordDoesNotEraseItsNeighbours) {
  EXPECT_EQ(run_frames(point("concat(rs(15,11), secded(8,4), erasures=true)", "bec(0.11)"), 5000)
                .frame_errors(),
            0U);
}

TEST(Compositions, SoftWordsDecodeAlikeInPlainAndSparseForm) {
  for (const char* spec :
       {"ccsds(depth=1)", "concat(rs(15,9), conv(k=20))", "concat(crc(24, 0x107), polar(64, 32))",
        "concat(rs(15,5), polar(32, 12, crc=0x13, systematic=true), erasures=true)",
        "concat(rs(15,5), polar(32, 12, crc=0x13, systematic=true))",
        "concat(rs(54,42, m=6), wifi-ldpc(648, 1/2, iterations=3))",
        "concat(rs(15,11), concat(bch(63,30), conv(k=21)), erasures=true)"}) {
    SCOPED_TRACE(spec);
    const auto code = codec(spec).codec;
    const CodeInfo& info = code->info();
    constexpr std::size_t count = 40;
    Random random(1);
    std::vector<Llr> llrs =
        awgn_llrs(random, encode(*code, random_words(random, count, info.k)), -2);
    WordBatch batch{Words(count, info.n),
                    Words(count, info.n),
                    llrs,
                    {},
                    Words(info.systematic ? 0 : count, info.k)};
    SparseWords received;
    for (std::size_t word = 0; word < count; ++word) {
      for (std::uint32_t bit = 0; bit < info.n; ++bit) {
        float& llr = llrs[word * info.n + bit].value;
        if (random.below(200) < word) llr = std::copysign(0.0F, llr);
        batch.words[word].add(bit, std::signbit(llr) ? 1 : 0);
        batch.erased[word].add(bit, llr == 0 ? 1 : 0);
      }
      add_received(batch.words[word], batch.erased, word, Words(1, info.n)[0], received);
    }
    SparseDecoding sparse;
    sparse.reset(count);
    dynamic_cast<const Composition&>(*code).make_frame_decoder()->decode_frames(received, llrs,
                                                                                sparse);
    Words words = batch.words;
    Words messages = batch.messages;
    add_words(sparse.corrections, words);
    add_words(sparse.messages, messages);

    batch.verdicts.reset(count);
    code->make_decoder()->decode(batch);
    EXPECT_EQ(batch.words, words);
    EXPECT_EQ(batch.messages, messages);
    EXPECT_EQ(batch.verdicts.statuses, sparse.verdicts.statuses);
    EXPECT_EQ(batch.verdicts.iterations, sparse.verdicts.iterations);
    EXPECT_EQ(batch.verdicts.failed_parts.size(), sparse.verdicts.failed_parts.size());
    EXPECT_GT(sparse.verdicts.failed_parts.size(), 0U);
  }
}

TEST(Compositions, GuaranteesHoldByExhaustion) {
  for (const char* spec :
       {"product(hamming(7,4), hamming(7,4))", "product(secded(8,4), secded(8,4))",
        "concat(rs(7,5), hamming(6,3))", "concat(rs(7,5), secded(7,3), erasures=true)"}) {
    const NamedCodec named = codec(spec);
    EXPECT_EQ(named.codec->info().corrects, 3U);
    for (const std::uint32_t weight : {1, 2, 3})
      EXPECT_EQ(exhaust(named, weight).failures(), 0U) << spec;
  }
}

TEST(Compositions, IterationsHelpAProduct) {
  const auto errors = [](const char* spec) {
    return run_frames(point(spec, "bsc(0.03)"), 3000).frame_errors();
  };
  EXPECT_LT(2 * errors("product(secded(16,11), secded(16,11), iterations=4)"),
            errors("product(secded(16,11), secded(16,11))"));
}

// Encoders skip runs of zeros. A random message has none, so its word is made the plain way.
TEST(Compositions, NearlyZeroMessagesEncodeLikeAnyOthers) {
  Random random(1);
  for (const char* spec : {"circ", "dvb-s(7/8)", "ccsds(2)", "interleave(bch(127,113), 3)",
                           "conv(k=450, puncture='101 110')"}) {
    const auto code = codec(spec).codec;
    const CodeInfo& info = code->info();
    const Words dense = random_words(random, 12, info.k, info.symbol_bits);
    Words sparse(dense.size(), info.k, info.symbol_bits), sum = dense;
    for (std::size_t i = 0; i < dense.size(); ++i) {
      for (std::size_t ones = i % 3; ones > 0; --ones)
        sparse[i].add_bits(random.below(info.message_bits()), 1, 1);
      add_word(sparse[i], sum[i]);
    }
    Words expected = encode(*code, sum);
    const Words dense_words = encode(*code, dense);
    for (std::size_t i = 0; i < dense.size(); ++i) add_word(dense_words[i], expected[i]);
    EXPECT_TRUE(encode(*code, sparse) == expected) << spec;
  }
}

TEST(Compositions, MisfitsAreRefusedWithSizesThatWork) {
  EXPECT_THAT(refusal("forney(rs(255,223), 12, 17)"),
              HasSubstr("use 1, 3, 5, 15, 17, 51, 85, 255"));
  EXPECT_THAT(refusal("concat(rs(255,223), bch(15,7))"),
              HasSubstr("6 or 8 message bits, or interleave(OUTER, depth=7)"));
  EXPECT_EQ(refusal("concat(interleave(rs(255,223), 7), bch(15,7))"), "accepted");
  EXPECT_THAT(refusal("product(rs(15,11), rs(255,239))"), HasSubstr("m=8"));
  EXPECT_THAT(refusal("product(rs(20,16, m=8), rs(20,16, m=8, poly=0x187))"),
              HasSubstr("same field"));
  EXPECT_THAT(refusal("interleave(rs(255,223), 100000)"), HasSubstr("limit"));
}

}  // namespace
}  // namespace fecsim::test
