#include "fecsim/core/engine/engine.hpp"

#include <cmath>

#include <numeric>
#include "fecsim/core/engine/judge.hpp"
#include "fecsim/core/geometric.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::vector<Point> varied_points() {
  return {point("bch(255,239)", "bsc(p=0.001)"), point("bch(255,223)", "awgn(ebn0=6)"),
          point("hamming(7,4)", "z(p=0.02)"), point("secded(72,64)", "bec(p=0.01)", Method::full),
          point("bch(63,45)", "gilbert-elliott(0.001, 0.1, 0.001, 0.4)")};
}

TEST(Engine, CountsDoNotDependOnThreads) {
  for (const Point& where : varied_points()) {
    std::vector<Tally> tallies;
    for (const unsigned threads : {1, 2, 7}) {
      Workers pool(threads);
      ASSERT_EQ(pool.size(), threads);
      tallies.push_back(simulate(where, {.frame_errors = 200}, pool).tally);
    }
    EXPECT_GE(tallies[0].frame_errors(), 200U);
    EXPECT_EQ(tallies[1], tallies[0]);
    EXPECT_EQ(tallies[2], tallies[0]);
  }
}

TEST(Engine, CountsDoNotDependOnTheSimdTarget) {
  for (const Point& where : varied_points()) {
    const Tally expected = run_frames(where, 30'000);
    on_every_target([&] { EXPECT_EQ(run_frames(where, 30'000), expected); });
  }
}

TEST(Engine, ContinuingGivesTheCountsOfOneRun) {
  for (const Point& where : varied_points()) {
    Progress progress;
    for (const std::uint64_t frames : {1, 777, 5001}) {
      progress = simulate(where, {.max_frames = frames}, workers(), progress);
      EXPECT_EQ(progress.tally.frames(), frames);
    }
    const StopRule rule{.frame_errors = progress.tally.frame_errors() + 100};
    EXPECT_EQ(simulate(where, rule, workers(), progress).tally,
              simulate(where, rule, workers()).tally);
  }
}

// Decoders may list anything, a position twice too.
TEST(Judge, KernelAgreesWithCountingBitByBit) {
  Random random(1);
  SubsetSampler sampler(14);
  SparseWords errors;
  SparseDecoding decoding;
  SparseWords& fixes = decoding.corrections;
  std::vector<std::uint32_t> runs;
  for (std::uint32_t run = 0; run < 3000; run += words_per_run) runs.push_back(run);
  decoding.reset(runs.size() * words_per_run);
  for (Status& status : decoding.verdicts.statuses) {
    status = static_cast<Status>(random.below(3));
    for (const std::uint32_t position : sampler.draw(random, random.below(11)))
      errors.add({position});
    for (auto left = random.below(4); left > 0; --left)
      fixes.add({static_cast<std::uint32_t>(random.below(15))});
    errors.end_word();
    fixes.end_word();
  }
  on_every_target([&] {
    std::vector<LightKind> kinds(errors.size());
    sort_light_words(errors, decoding, 14, 9, runs, kinds.data());
    for (std::size_t word = 0; word < errors.size(); ++word) {
      unsigned fixed = 0;
      for (const SparseSymbol fix : fixes[word]) fixed ^= 1U << fix.position;
      unsigned wrong = fixed;
      for (const SparseSymbol error : errors[word]) wrong ^= 1U << error.position;
      const std::size_t num_fixes = fixes[word].size();
      const bool is_light = errors[word].size() <= 8 && num_fixes <= 2 &&
                            std::popcount(fixed % (1U << 14)) == static_cast<int>(num_fixes);
      ASSERT_EQ(kinds[word].number != LightKind::unknown, is_light);
      if (!is_light) continue;
      ASSERT_EQ(kinds[word].weight(), errors[word].size());
      ASSERT_EQ(kinds[word].ending(),
                2 * static_cast<unsigned>(decoding.verdicts.statuses[word]) + (wrong == 0 ? 1 : 0));
      ASSERT_EQ(kinds[word].wrong_message_bits(), std::popcount(wrong % (1U << 9)));
    }
  });
}

// One word in forty has one flaw, so that most runs are whole and the others nearly so.
TEST(Judge, RunsCountAsTheirWordsDoSingly) {
  for (const auto& [symbol_bits, most] : {std::pair{1U, 2U}, {1U, 9U}, {4U, 3U}, {1U, 66U}}) {
    const CodeInfo code{.n = 100, .k = 80, .symbol_bits = symbol_bits};
    Random random(most);
    SubsetSampler sampler(code.n - 1);
    SparseWords errors;
    SparseDecoding decoding;
    decoding.reset(4000);
    for (Status& status : decoding.verdicts.statuses) {
      for (const std::uint32_t position : sampler.draw(random, 1 + random.below(most)))
        errors.add({position});
      errors.end_word();
      const std::uint64_t flaw = random.below(160);
      decoding.corrections.add(errors[errors.size() - 1].subspan(flaw == 0 ? 1 : 0));
      if (flaw == 1) decoding.corrections.open_word().back().position = code.n - 1;
      if (flaw == 2) decoding.corrections.open_word().back().value = 0;
      decoding.corrections.end_word();
      status = flaw == 3 ? Status::failed : Status::corrected;
    }
    Judge judge(code);
    for (std::size_t word = 3; word < errors.size(); ++word)
      judge.judge(errors, decoding, word, word + 1);
    const Tally singly = judge.take_tally();
    EXPECT_GT(singly.frame_errors(), 50U);
    on_every_target([&] {
      judge.judge(errors, decoding, 3, 2000);
      judge.judge(errors, decoding, 2000, errors.size());
      EXPECT_EQ(judge.take_tally(), singly);
    });
  }
}

TEST(Engine, SeedsDiffer) {
  EXPECT_NE(run_frames(point("hamming(7,4)", "bsc(0.1)", {}, 1), 10'000),
            run_frames(point("hamming(7,4)", "bsc(0.1)", {}, 2), 10'000));
}

TEST(Engine, TinyChancesOverMoreThan1e15Frames) {
  constexpr std::uint64_t frames = 200'000'000'000'000'000;
  const Tally tally = run_frames(point("uncoded(64)", "bsc(p=1e-15)"), frames);
  EXPECT_EQ(tally.frames(), frames);
  EXPECT_TRUE(is_plausible(tally.frame_errors(), frames, chance_of_any(1e-15, 64)));
}

TEST(Engine, AllTargetsMustBeMetAndAnyLimitEnds) {
  const Point where = point("secded(8,4)", "bsc(0.02)");
  const Progress both = simulate(where, {.frame_errors = 10, .miscorrections = 50}, workers());
  EXPECT_GE(both.tally.outcomes[Outcome::miscorrected], 50U);
  EXPECT_EQ(both.stopped_by, "miscorrections");
  EXPECT_EQ(simulate(where, {.frame_errors = 9999, .max_frames = 99}, workers()).stopped_by,
            "max_frames");
  EXPECT_EQ(
      simulate(point("secded(8,4)", "weight(1)"), {.max_seconds = 0.01}, workers()).stopped_by,
      "max_seconds");
  const Progress by_default = simulate(where, {}, workers());
  EXPECT_THAT(by_default.tally.frame_errors(), AllOf(testing::Ge(100U), testing::Lt(150U)));
}

TEST(Engine, AnInterruptKeepsAPrefix) {
  const Point where = point("hamming(7,4)", "bsc(0.1)");
  std::atomic<bool> interrupt = false;
  const Supervision supervision{[&](const Progress& now) { interrupt = now.tally.frames() > 5000; },
                                &interrupt};
  const Progress cut = simulate(where, {.max_frames = 1'000'000'000}, workers(), {}, supervision);
  EXPECT_EQ(cut.stopped_by, "interrupted");
  EXPECT_EQ(cut.tally, run_frames(where, cut.tally.frames()));
}

TEST(Engine, PatternIsRefusedWhereTheWordMatters) {
  EXPECT_EQ(point("hamming(7,4)", "z(0.1)").method, Method::full);
  EXPECT_THAT(refusal([] { point("hamming(7,4)", "z(0.1)", Method::pattern); }),
              HasSubstr("use full"));
}

/// All that a plugin must write: three copies of a bit, decoded from plain words or their LLRs.
class Triple final : public Codec {
 public:
  Triple()
      : Codec({.n = 3, .k = 1, .corrects = 1, .codeword_independent = true, .takes_llrs = true}) {}

  void encode(const Words& messages, Words& words) const override {
    for (std::size_t i = 0; i < messages.size(); ++i) words[i].add_bits(0, 3, 7U * messages[i][0]);
  }
  std::unique_ptr<Decoder> make_decoder() const override { return std::make_unique<Vote>(); }

 private:
  struct Vote final : Decoder {
    void decode(WordBatch& batch) override {
      for (std::size_t i = 0; i < batch.words.size(); ++i) {
        const Word word = batch.words[i];
        float sum = 0;
        for (std::size_t j = 0; j < 3; ++j) {
          sum += batch.llrs.empty() ? 1.0F - 2.0F * word[j] : batch.llrs[3 * i + j].value;
        }
        const Limb change = word.bits(0, 3) ^ (sum < 0 ? 7 : 0);
        word.add_bits(0, 3, change);
        batch.verdicts.statuses[i] = change == 0 ? Status::clean : Status::corrected;
      }
    }
  };
};

/// Trusts the first bit of three, and gets each bit wrong once in ten.
class TrustsTheFirst final : public Channel {
 public:
  TrustsTheFirst() : Channel({.errors_per_frame = 0.3, .symmetric = true, .gives_llrs = true}) {}

  void draw(Random& /*random*/, Frames /*sent*/, Noise& /*noise*/) const override {
    throw std::runtime_error("asked for hard decisions");
  }
  void draw_llrs(Random& random, const Words& sent, std::span<Llr> llrs) const override {
    for (std::size_t i = 0; i < llrs.size(); ++i) {
      const bool one = (sent[i / 3][i % 3] != 0) != (random.uniform() < 0.1);
      llrs[i].value = (one ? -1.0F : 1.0F) * (i % 3 == 0 ? 5.0F : 1.0F);
    }
  }
};

TEST(Engine, APlainCodecGetsBothMethodsAndSoftInput) {
  const NamedCodec triple{std::make_shared<Triple>(), "triple", "1"};
  for (const Method method : {Method::pattern, Method::full}) {
    Point where = make_point(registry(), triple, parse_spec("bsc(0.1)"), method, 1);
    EXPECT_TRUE(is_plausible(run_frames(where, 50'000).frame_errors(), 50'000, 0.028));
    where.channel.channel = std::make_shared<TrustsTheFirst>();
    EXPECT_TRUE(is_plausible(run_frames(where, 50'000).frame_errors(), 50'000, 0.1));
  }
}

TEST(Engine, AnExceptionOnAWorkerReachesTheCaller) {
  Point where = point("hamming(7,4)", "bsc(0.1)");
  where.channel.channel = std::make_shared<TrustsTheFirst>();
  EXPECT_THROW(run_frames(where, 1000), std::runtime_error);
}

}  // namespace
}  // namespace fecsim::test
