#include <itpp/comm/bch.h>
#include <itpp/comm/commfunc.h>

#include "fecsim/codecs/hamming/hsiao.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

itpp::bvec to_itpp(ConstWord word) {
  itpp::bvec bits(static_cast<int>(word.size()));
  for (int i = 0; i < bits.size(); ++i) bits[i] = word[i];
  return bits;
}

TEST(Bch, AgreesWithItppWordByWord) {
  Random random(1);
  for (const auto& [n, t] :
       {std::pair{15, 2}, {31, 3}, {63, 5}, {127, 10}, {255, 2}, {255, 8}, {1023, 4}}) {
    itpp::BCH peer(n, t, true);
    for (const std::string solver : {"auto", "berlekamp", "euclid", "pgz"}) {
      const NamedCodec named = codec("bch(" + std::to_string(n) + ", t=" + std::to_string(t) +
                                     ", solver=" + solver + ")");
      SCOPED_TRACE(named.spec);
      const std::uint32_t k = named.codec->info().k;
      ASSERT_EQ(k, peer.get_k());
      const Words messages = random_words(random, 6000 / n + 2 * t, k);
      Words words = encode(*named.codec, messages);
      Words unused(1, n);
      for (std::size_t i = 0; i < words.size(); ++i) {
        ASSERT_EQ(to_itpp(words[i]), peer.encode(to_itpp(messages[i])));
        damage(random, words[i], unused[0], i % (t + 4));
      }
      const WordBatch ours = decode(*named.codec, words);
      for (std::size_t i = 0; i < words.size(); ++i) {
        itpp::bvec message;
        itpp::bvec is_valid;
        // IT++ also accepts some words whose codeword lies beyond the radius.
        const bool decoded = peer.decode(to_itpp(words[i]), message, is_valid) &&
                             itpp::hamming_distance(peer.encode(message), to_itpp(words[i])) <= t;
        ASSERT_EQ(ours.verdicts.statuses[i] != Status::failed, decoded) << i;
        ASSERT_EQ(to_itpp(ours.words[i]), decoded ? peer.encode(message) : to_itpp(words[i]));
      }
    }
  }
}

TEST(Bch, CorrectsExactlyItsRadiusAtAnySize) {
  for (const auto& [spec, t] : {std::pair{"bch(127,64)", 10U},
                                {"bch(250,202)", 6U},
                                {"bch(1023,983)", 4U},
                                {"bch(2047,1992)", 5U},
                                {"bch(32400,32208, m=16, poly=0x1002D)", 12U},
                                {"bch(15,1)", 7U},
                                {"bch(65536,65503, extended=true)", 2U}}) {
    SCOPED_TRACE(spec);
    EXPECT_EQ(codec(spec).codec->info().corrects, t);
    for (const Method method : {Method::pattern, Method::full}) {
      const auto errors_at = [&, name = spec](std::uint32_t weight) {
        return run_frames(point(name, "weight(" + std::to_string(weight) + ")", method), 500)
            .frame_errors();
      };
      EXPECT_EQ(errors_at(t), 0U);
      EXPECT_EQ(errors_at(t + 1), 500U);
    }
  }
}

// 700 words fill the slices once and then in part; 530 leave a few for the plain solver.
TEST(Bch, SlicesAndTablesMatchThePlainSolverOnEveryTarget) {
  for (const std::string sizes :
       {"15, t=3", "15,1", "63, t=7", "64, t=4, extended=true", "100, t=6, correct=4",
        "31, t=3, correct=0", "1023, t=10", "255, t=18", "300, t=5, m=13", "200, t=3, m=16",
        "255,239", "76,62", "128,120, extended=true"}) {
    const NamedCodec fast = codec("bch(" + sizes + ")");
    const NamedCodec plain = codec("bch(" + sizes + ", solver=berlekamp)");
    const CodeInfo& code = plain.codec->info();
    Random random(code.n);
    const Words messages = random_words(random, code.n % 2 == 0 ? 700 : 530, code.k);
    const Words sent = encode(*plain.codec, messages);
    Words received = sent;
    Words unused(1, code.n);
    for (std::size_t i = 0; i < sent.size(); ++i)
      damage(random, received[i], unused[0], random.below(code.distance / 2 + 4));
    const WordBatch expected = decode(*plain.codec, received);
    on_every_target([&] {
      ASSERT_EQ(encode(*fast.codec, messages), sent) << sizes;
      const WordBatch decoded = decode(*fast.codec, received);
      ASSERT_EQ(decoded.verdicts.statuses, expected.verdicts.statuses) << sizes;
      ASSERT_EQ(decoded.words, expected.words) << sizes;
    });
  }
}

TEST(Hamming, VectorsMatchTheBchCodeOnEveryTarget) {
  for (const std::string sizes : {"7,4", "67,60", "71,64", "600,590", "100,84, m=16"}) {
    const NamedCodec fast = codec("hamming(" + sizes.substr(0, sizes.find(", m")) + ")");
    const NamedCodec plain = codec("bch(" + sizes + ", solver=berlekamp)");
    Random random(1);
    const Words messages = random_words(random, 150, plain.codec->info().k);
    const Words sent = encode(*plain.codec, messages);
    Words received = sent;
    Words unused(1, plain.codec->info().n);
    for (std::size_t i = 0; i < sent.size(); ++i) damage(random, received[i], unused[0], i % 4);
    const WordBatch expected = decode(*plain.codec, received);
    on_every_target([&] {
      ASSERT_EQ(encode(*fast.codec, messages), sent) << sizes;
      const WordBatch decoded = decode(*fast.codec, received);
      ASSERT_EQ(decoded.verdicts.statuses, expected.verdicts.statuses) << sizes;
      ASSERT_EQ(decoded.words, expected.words) << sizes;
    });
  }
}

TEST(Bch, WorksWhereItsTablesWouldBeTooLarge) {
  EXPECT_EQ(run_frames(point("bch(n=65535, t=260)", "weight(260)"), 1).frame_errors(), 0U);
}

TEST(Bch, RefusalsShowTheWayOut) {
  EXPECT_EQ(refusal("bch(255,240)"),
            "bch(255,240): no BCH code of length 255 has k = 240; nearest are k = 239 (t = 2) and "
            "k = 247 (t = 1)");
  EXPECT_THAT(refusal("bch(127,113, poly=0x4377)"),
              HasSubstr("a generator polynomial and not the field's"));
  EXPECT_THAT(refusal("bch(255,239, poly=0x11B)"), HasSubstr("not primitive"));
  EXPECT_THAT(refusal("bch(32,21)"), HasSubstr("extended=true"));
  EXPECT_THAT(refusal("bch(255,239, m=7)"), HasSubstr("use m=8"));
  EXPECT_THAT(refusal("bch(255,239, correct=3)"), HasSubstr("at most t = 2"));
  EXPECT_THAT(refusal("bch(255,239, t=3)"), HasSubstr("disagree"));
  EXPECT_THAT(refusal("bch(255)"), HasSubstr("give k or t"));
  EXPECT_THAT(refusal("hamming(7,5)"), HasSubstr("at most 4"));
}

TEST(Secded, CorrectsSinglesAndDetectsDoubles) {
  for (const char* spec : {"secded(39,32)", "secded(39,32, layout=hsiao)"}) {
    EXPECT_EQ(exhaust(codec(spec), 1), (OutcomeCounts{{39, 0, 0, 0}}));
    EXPECT_EQ(exhaust(codec(spec), 2), (OutcomeCounts{{0, 741, 0, 0}}));
  }
}

TEST(Secded, IsTheExtendedBchCodeOfRadiusOne) {
  Random random(1);
  const Words messages = random_words(random, 50, 64);
  EXPECT_EQ(encode(*codec("secded(72,64)").codec, messages),
            encode(*codec("bch(72,64, extended=true)").codec, messages));
}

// 56 columns of weight 3 and 8 of weight 5 put 26 ones in each of the 8 rows.
TEST(Secded, HsiaoRowsAreLightAndLevel) {
  const std::vector<std::uint32_t> columns = hsiao_columns(64, 8);
  for (unsigned row = 0; row < 8; ++row) {
    EXPECT_EQ(std::count_if(columns.begin(), columns.end(),
                            [&](auto column) { return column >> row & 1; }),
              26);
  }
}

TEST(Baselines, Outcomes) {
  EXPECT_EQ(exhaust(codec("uncoded(8)"), 1), (OutcomeCounts{{0, 0, 0, 8}}));
  EXPECT_EQ(exhaust(codec("parity(8)"), 3), (OutcomeCounts{{0, 56, 0, 0}}));
  EXPECT_EQ(exhaust(codec("parity(8)"), 2), (OutcomeCounts{{0, 0, 0, 28}}));
  EXPECT_EQ(exhaust(codec("repetition(4)"), 2), (OutcomeCounts{{0, 6, 0, 0}}));
  EXPECT_EQ(exhaust(codec("repetition(4)"), 3), (OutcomeCounts{{0, 0, 4, 0}}));
}

}  // namespace
}  // namespace fecsim::test
