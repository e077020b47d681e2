#include <bit>
#include <cmath>

#include "fecsim/channels/independent_hits.hpp"
#include "support/support.hpp"

// Each channel is held to the exact chance of every error pattern of a six-bit frame, at five
// sigma.
namespace fecsim::test {
namespace {

constexpr unsigned pattern_bits = 6;
constexpr std::uint64_t num_frames = 200'000;

void expect_law(const std::string& spec, unsigned symbol_bits,
                const std::function<double(unsigned)>& law) {
  SCOPED_TRACE(spec + " with symbols of " + std::to_string(symbol_bits));
  const auto channel =
      registry().make_channel(spec, {pattern_bits / symbol_bits, symbol_bits, 0.5}).channel;
  Random random(5);
  Noise noise;
  channel->draw(random, {num_frames}, noise);
  ASSERT_EQ(noise.frames.size(), noise.errors.size());
  ASSERT_TRUE(std::adjacent_find(noise.frames.begin(), noise.frames.end(), std::greater_equal()) ==
              noise.frames.end());
  ASSERT_LT(noise.frames.back(), num_frames);

  std::array<std::uint64_t, 1 << pattern_bits> counts{num_frames - noise.frames.size()};
  for (std::size_t i = 0; i < noise.errors.size(); ++i) {
    unsigned pattern = 0;
    for (const SparseSymbol error : noise.errors[i]) {
      pattern |= error.value << (pattern_bits - symbol_bits * (error.position + 1));
    }
    ++counts.at(pattern);
  }
  double mean_errors = 0;
  for (unsigned pattern = 0; pattern < counts.size(); ++pattern) {
    EXPECT_TRUE(is_plausible(counts[pattern], num_frames, law(pattern))) << "pattern " << pattern;
    mean_errors += law(pattern) * std::popcount(pattern);
  }
  EXPECT_NEAR(channel->info().errors_per_frame, mean_errors, 1e-6);
  if (!noise.errors.has_erasures()) {
    EXPECT_NEAR(channel->info().hit_probability.value_or(-1), 1 - law(0), 1e-6);
  }
}

std::function<double(unsigned)> independent_flips(double p) {
  return [p](unsigned pattern) {
    return std::pow(p, std::popcount(pattern)) *
           std::pow(1 - p, pattern_bits - std::popcount(pattern));
  };
}

TEST(Channels, Bsc) {
  for (const unsigned symbol_bits : {1, 3}) {
    expect_law("bsc(0.2)", symbol_bits, independent_flips(0.2));
    expect_law("bsc(0.001)", symbol_bits, independent_flips(0.001));
    expect_law("bsc(1)", symbol_bits, independent_flips(1));
  }
}

// Several draws in a row start anywhere in a block of exponentials, and must leave the stream
// alike.
TEST(Channels, FlippedBitsAreThoseOfThePlainWalk) {
  for (const FrameShape shape : {FrameShape{1, 1}, {7, 1}, {1023, 1}, {5, 3}, {255, 8}, {3, 16}}) {
    for (const double p : {1.0, 0.4, 0.01, 1e-7}) {
      const IndependentHits hits(p, shape.bits());
      on_every_target([&] {
        Random random(3);
        Random plain_random(3);
        for (const double mean_hits : {0.1, 3.0, 20.0, 700.0, 1.0, 250.0}) {
          const auto frames = static_cast<std::uint64_t>(mean_hits / p / shape.bits() + 1);
          Noise noise;
          Noise plain;
          hits.flip_bits(random, frames, shape.symbol_bits, noise);
          hits.draw(plain_random, frames, plain,
                    [&](auto, std::uint32_t bit) { plain.flip_bit(bit, shape.symbol_bits); });
          EXPECT_EQ(noise.frames, plain.frames);
          EXPECT_TRUE(std::ranges::equal(noise.errors.starts(), plain.errors.starts()));
          EXPECT_TRUE(std::ranges::equal(noise.errors.symbols(), plain.errors.symbols()));
        }
        EXPECT_EQ(random.exponential(), plain_random.exponential());
      });
    }
  }
}

TEST(Channels, AwgnCountsTheRate) {
  constexpr double q_of_one = 0.158655254;
  constexpr double q_of_root_two = 0.078649604;
  expect_law("awgn(ebn0=0)", 1, independent_flips(q_of_one));
  expect_law("awgn(esn0=0)", 1, independent_flips(q_of_root_two));
}

TEST(Channels, GuessesAtErasuresAreFair) {
  expect_law("bec(0.4)", 1, independent_flips(0.2));
  expect_law("bec(0.1)", 3, [](unsigned pattern) {
    const auto chance = [](unsigned value) { return (value == 0 ? 0.729 : 0) + 0.271 / 8; };
    return chance(pattern >> 3) * chance(pattern & 7);
  });
}

TEST(Channels, Qsc) {
  expect_law("qsc(0.3)", 3, [](unsigned pattern) {
    return (pattern >> 3 == 0 ? 0.7 : 0.3 / 7) * ((pattern & 7) == 0 ? 0.7 : 0.3 / 7);
  });
}

TEST(Channels, Weight) {
  expect_law("weight(3)", 1,
             [](unsigned pattern) { return std::popcount(pattern) == 3 ? 1.0 / 20 : 0; });
  expect_law("weight(1)", 3, [](unsigned pattern) {
    return (pattern >> 3 == 0) != ((pattern & 7) == 0) ? 1.0 / 14 : 0;
  });
}

TEST(Channels, Burst) {
  for (const unsigned symbol_bits : {1, 2}) {
    expect_law("burst(4, density=0.3)", symbol_bits, [](unsigned pattern) {
      if (pattern == 0 || std::bit_width(pattern) - std::countr_zero(pattern) != 4) return 0.0;
      return std::pow(0.3, std::popcount(pattern) - 2) * std::pow(0.7, 4 - std::popcount(pattern)) /
             3;
    });
  }
  expect_law("burst(1)", 1,
             [](unsigned pattern) { return std::has_single_bit(pattern) ? 1.0 / 6 : 0; });
}

TEST(Channels, GilbertElliott) {
  for (const auto& chances :
       {std::array{0.05, 0.3, 0.01, 0.6}, {0.9, 1.0, 0.2, 1.0}, {0.001, 0.002, 0.0, 0.5}}) {
    const auto law = [&chances](unsigned pattern) {
      const auto [to_bad, to_good, flip_good, flip_bad] = chances;
      double good = to_good / (to_bad + to_good);
      double bad = 1 - good;
      for (unsigned bit = pattern_bits; bit-- > 0;) {
        good *= (pattern >> bit & 1) != 0 ? flip_good : 1 - flip_good;
        bad *= (pattern >> bit & 1) != 0 ? flip_bad : 1 - flip_bad;
        const double moving = good * to_bad - bad * to_good;
        good -= moving;
        bad += moving;
      }
      return std::max(good + bad, 0.0);
    };
    std::string spec = "gilbert-elliott(";
    for (const double chance : chances) spec += std::to_string(chance) + ", ";
    expect_law(spec + ")", 1, law);
    expect_law(spec + ")", 2, law);
  }
}

TEST(Channels, ZFlipsOnlyOnes) {
  Random random(1);
  const Words sent = random_words(random, 2000, 100);
  Noise noise;
  registry().make_channel("z(0.1)", {100}).channel->draw(random, {sent.size(), &sent}, noise);
  for (std::size_t i = 0; i < noise.errors.size(); ++i) {
    for (const SparseSymbol error : noise.errors[i])
      ASSERT_EQ(sent[noise.frames[i]][error.position], 1);
  }
  EXPECT_TRUE(is_plausible(noise.errors.symbols().size(), 2000 * 100, 0.05));
}

TEST(Channels, WhatCannotFitIsRefused) {
  for (const auto& fault :
       std::map<std::string, std::string>{{"burst(8)", "has 7 bits"},
                                          {"weight(8)", "n = 7"},
                                          {"awgn(ebn0=1, esn0=1)", "either"},
                                          {"bsc(1.5)", "from 0 to 1"},
                                          {"bsc(nan)", "from 0 to 1"},
                                          {"gilbert-elliott(0, 0, 0, 1)", "both be 0"}}) {
    EXPECT_THAT(refusal([&] { point("hamming(7,4)", fault.first); }), HasSubstr(fault.second));
  }
}

}  // namespace
}  // namespace fecsim::test
