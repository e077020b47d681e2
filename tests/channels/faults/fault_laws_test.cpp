#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "fecsim/channels/faults/case_laws.hpp"
#include "support/support.hpp"

// All that a fault channel draws, lists and claims is held to the chance of every pattern of a
// six-bit frame, worked out here by brute force. Samples must be within five sigma.
namespace fecsim::test {
namespace {

constexpr unsigned model_bits = 6;
using Chances = std::array<double, 1 << model_bits>;

struct Model {
  std::string spec;
  Chances chances{};
};

Model chip_model(unsigned width, unsigned faults) {
  Model model{fmt::format("chip({}, {})", width, faults)};
  const unsigned devices = (model_bits + width - 1) / width;
  double sets = 0;
  for (unsigned set = 0; set < 1U << devices; ++set)
    sets += std::popcount(set) == static_cast<int>(faults) ? 1 : 0;
  for (unsigned pattern = 0; pattern < model.chances.size(); ++pattern) {
    double chance = 1 / sets;
    unsigned hit = 0;
    for (unsigned first = 0; first < model_bits; first += width) {
      const unsigned bits = std::min(width, model_bits - first);
      if ((pattern >> (model_bits - first - bits)) % (1U << bits) == 0) continue;
      chance /= (1U << bits) - 1;
      ++hit;
    }
    model.chances[pattern] = hit == faults ? chance : 0;
  }
  return model;
}

Model bsc_model(double p) {
  Model model{fmt::format("bsc({})", p)};
  for (unsigned pattern = 0; pattern < model.chances.size(); ++pattern) {
    const int ones = std::popcount(pattern);
    model.chances[pattern] = std::pow(p, ones) * std::pow(1 - p, model_bits - ones);
  }
  return model;
}

Model mix_model(const Model& a, const Model& b, double p) {
  Model model{fmt::format("mix({}, {}, {})", a.spec, b.spec, p)};
  for (std::size_t i = 0; i < model.chances.size(); ++i)
    model.chances[i] = p * a.chances[i] + (1 - p) * b.chances[i];
  return model;
}

Model both_model(const Model& a, const Model& b) {
  Model model{fmt::format("both({}, {})", a.spec, b.spec)};
  for (std::size_t i = 0; i < model.chances.size(); ++i) {
    for (std::size_t j = 0; j < model.chances.size(); ++j)
      model.chances[i ^ j] += a.chances[i] * b.chances[j];
  }
  return model;
}

std::vector<Model> listed_models() {
  std::vector<Model> models;
  for (unsigned width = 1; width <= model_bits + 1; ++width) {
    for (unsigned faults = 0; (faults - 1) * width < model_bits || faults == 0; ++faults)
      models.push_back(chip_model(width, faults));
  }
  const Model bit = chip_model(1, 1);
  const Model uneven = chip_model(4, 1);
  const Model cancelling = both_model(chip_model(2, 1), chip_model(3, 1));
  for (const double p : {0.0, 0.3, 0.9, 1.0}) {
    models.push_back(mix_model(uneven, bit, p));
    models.push_back(mix_model(bsc_model(0.01), bsc_model(0.03), p));  // too quiet to pick frames
  }
  models.insert(models.end(),
                {cancelling, both_model(uneven, uneven), both_model(chip_model(3, 1), bit),
                 both_model(uneven, bsc_model(0.1)), both_model(bsc_model(0.2), bsc_model(0.7)),
                 both_model(cancelling, cancelling), both_model(bit, cancelling),
                 both_model(mix_model(uneven, bsc_model(0), 0.1), chip_model(2, 2)),
                 mix_model(cancelling, mix_model(bit, bsc_model(0.05), 0.2), 0.6)});
  return models;
}

unsigned wrong_symbols(unsigned pattern, unsigned symbol_bits) {
  unsigned count = 0;
  for (; pattern != 0; pattern >>= symbol_bits) count += pattern % (1U << symbol_bits) != 0 ? 1 : 0;
  return count;
}

/// How often each pattern comes in so many frames, drawn in batches that fit no list evenly.
Chances count_patterns_of(const Channel& channel, std::uint64_t frames, unsigned symbol_bits) {
  Chances counts{};
  Random random(7);
  for (std::uint64_t first = 0; first < frames; first += 101) {
    const std::uint64_t count = std::min<std::uint64_t>(101, frames - first);
    Noise noise;
    channel.draw(random, {count, nullptr, first}, noise);
    counts[0] += static_cast<double>(count - noise.frames.size());
    for (std::size_t i = 0; i < noise.frames.size(); ++i) {
      EXPECT_TRUE(noise.frames[i] < count && (i == 0 || noise.frames[i - 1] < noise.frames[i]));
      unsigned pattern = 0;
      for (const SparseSymbol error : noise.errors[i]) {
        const unsigned shift = model_bits - symbol_bits * (error.position + 1);
        EXPECT_TRUE(error.value != 0 && pattern % (1U << (shift + symbol_bits)) == 0);
        pattern |= error.value << shift;
      }
      ++counts.at(pattern);
    }
  }
  return counts;
}

void expect_sample(const Channel& channel, const Chances& chances, std::uint64_t frames,
                   unsigned symbol_bits) {
  const Chances counts = count_patterns_of(channel, frames, symbol_bits);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    EXPECT_TRUE(is_plausible(counts[i], frames, std::min(chances[i], 1.0))) << "pattern " << i;
    EXPECT_TRUE(chances[i] > 0 || counts[i] == 0) << "pattern " << i;
  }
}

void for_each_model(const std::function<void(const Model&, const Channel&, unsigned)>& body) {
  for (const Model& model : listed_models()) {
    for (const unsigned symbol_bits : {1, 2, 3}) {
      SCOPED_TRACE(fmt::format("{} on symbols of {}", model.spec, symbol_bits));
      body(model,
           *registry().make_channel(model.spec, {model_bits / symbol_bits, symbol_bits}).channel,
           symbol_bits);
    }
  }
}

TEST(FaultLaws, DrawsFollowThem) {
  for_each_model([](const Model& model, const Channel& channel, unsigned symbol_bits) {
    expect_sample(channel, model.chances, 30'000, symbol_bits);
  });
}

TEST(FaultLaws, CasesAddUpToThem) {
  for_each_model([](const Model& model, const Channel& channel, unsigned symbol_bits) {
    const CaseLaw law = as_divisible(channel)->case_law();
    EXPECT_EQ(law.unlisted, 0);
    Chances sum{};
    for (const auto& [chance, patterns] : law.cases) {
      const std::uint64_t size = patterns->size.value_or(1);
      Chances shares = count_patterns_of(*patterns->list(), size, symbol_bits);
      for (unsigned i = 0; i < shares.size(); ++i) {
        sum[i] += chance * (shares[i] /= static_cast<double>(size));
        EXPECT_TRUE(shares[i] == 0 || wrong_symbols(i, symbol_bits) <= patterns->weight);
      }
      if (chance > 0.05) expect_sample(*patterns->sample(), shares, 5000, symbol_bits);
    }
    EXPECT_THAT(sum, testing::Pointwise(testing::DoubleNear(1e-12), model.chances));
  });
}

void expect_weight_law(const WeightLaw& law, const Chances& chances, unsigned symbol_bits) {
  std::array<double, model_bits + 1> by_weight{};
  std::array<double, model_bits + 1> patterns{};
  for (unsigned i = 0; i < chances.size(); ++i) {
    by_weight[wrong_symbols(i, symbol_bits)] += chances[i];
    ++patterns[wrong_symbols(i, symbol_bits)];
  }
  for (std::size_t weight = 0; weight < by_weight.size(); ++weight)
    EXPECT_NEAR(weight < law.chances.size() ? law.chances[weight] : 0, by_weight[weight], 1e-12);
  for (unsigned i = 0; law.is_uniform && i < chances.size(); ++i) {
    const unsigned weight = wrong_symbols(i, symbol_bits);
    EXPECT_NEAR(chances[i], by_weight[weight] / patterns[weight], 1e-12);
  }
}

TEST(FaultLaws, ClaimsAreTrueAndOnlyBothLeavesAnyOut) {
  int laws_of_both = 0;
  for_each_model([&](const Model& model, const Channel& channel, unsigned symbol_bits) {
    double errors = 0;
    for (unsigned i = 0; i < model.chances.size(); ++i)
      errors += model.chances[i] * std::popcount(i);
    const std::optional<WeightLaw> law = channel.weight_law(true);
    if (law) expect_weight_law(*law, model.chances, symbol_bits);
    const double hit = 1 - model.chances[0];
    EXPECT_NEAR(channel.info().hit_probability.value_or(hit), hit, 1e-12);
    EXPECT_NEAR(channel.exact_errors_per_frame().value_or(errors), errors, 1e-12);
    if (model.spec.find("both") != std::string::npos) {
      laws_of_both += law ? 1 : 0;
    } else {
      EXPECT_TRUE(law && channel.info().hit_probability && channel.exact_errors_per_frame());
    }
  });
  EXPECT_GE(laws_of_both, 8);
}

TEST(FaultLaws, WideDevicesFlipHalfOfTheirBits) {
  Random random(3);
  Noise noise;
  registry().make_channel("chip(150)", {40, 7}).channel->draw(random, {4000}, noise);
  std::vector<std::uint64_t> flips(280);
  for (const SparseSymbol error : noise.errors.symbols()) {
    for (unsigned bit = 0; bit < 7; ++bit)
      flips.at(error.position * 7 + bit) += error.value >> (6 - bit) & 1;
  }
  for (const std::uint64_t count : flips) EXPECT_TRUE(is_plausible(count, 4000, 0.25));
}

TEST(FaultLaws, CasesPastTheLimitKeepTheirChance) {
  const auto channel = registry().make_channel("both(bsc(0.3), qsc(0.4))", {500, 4}).channel;
  const CaseLaw law = as_divisible(*channel)->case_law();
  EXPECT_EQ(law.cases.size(), max_cases);
  EXPECT_GT(law.unlisted, 1e-3);
  double total = law.unlisted;
  for (const Case& each : law.cases) total += each.chance;
  EXPECT_NEAR(total, 1, 1e-12);
}

TEST(FaultParts, AnErasureSurvivesAndItsGuessStaysFair) {
  Random random(3);
  Noise noise;
  registry().make_channel("both(weight(1), bec(0.4))", {1}).channel->draw(random, {20'000}, noise);
  const auto count = [&](SparseSymbol kind) {
    return std::ranges::count(noise.errors.symbols(), kind);
  };
  EXPECT_TRUE(is_plausible(count({0, 0, 1}), 20'000, 0.2));
  EXPECT_TRUE(is_plausible(count({0, 1, 1}), 20'000, 0.2));
  EXPECT_TRUE(is_plausible(count({0, 1, 0}), 20'000, 0.6));
}

TEST(FaultParts, EachSeesTheWordOfItsFrame) {
  for (const auto& [spec, chance] :
       std::map<std::string, double>{{"mix(z(1), bsc(0), 0.3)", 0.3},
                                     {"mix(bsc(0), z(0.002), 0.6)", 0.0008},
                                     {"both(z(0.5), z(0.2))", 0.5}}) {
    Random random(1);
    const Words sent = random_words(random, 20'000, 20);
    const auto channel = registry().make_channel(spec, {20}).channel;
    EXPECT_FALSE(channel->info().symmetric);
    Noise noise;
    channel->draw(random, {sent.size(), &sent}, noise);
    std::uint64_t at_the_start = 0;
    for (std::size_t i = 0; i < noise.errors.size(); ++i) {
      for (const SparseSymbol error : noise.errors[i])
        ASSERT_EQ(sent[noise.frames[i]][error.position], 1) << spec;
      at_the_start += noise.errors[i][0].position == 0 ? 1 : 0;
    }
    EXPECT_TRUE(is_plausible(at_the_start, 20'000, chance / 2)) << spec;
  }
}

/// The LLRs of random words of 10 bits, positive where they are right.
std::vector<double> agreeing_llrs(const std::string& spec) {
  Random random(2);
  const Words sent = random_words(random, 10'000, 10);
  std::vector<Llr> llrs(sent.size() * 10);
  registry().make_channel(spec, {10}).channel->draw_llrs(random, sent, llrs);
  std::vector<double> values(llrs.size());
  for (std::size_t i = 0; i < llrs.size(); ++i)
    values[i] = sent[i / 10][i % 10] != 0 ? -llrs[i].value : llrs[i].value;
  return values;
}

// An LLR of size s is wrong with chance 1 / (1 + e^s), whatever the channel.
TEST(FaultParts, LlrsMeanWhatTheySay) {
  for (const char* spec : {"both(awgn(1), bsc(0.05))", "both(bsc(0.9), rayleigh(3))",
                           "both(awgn(0), awgn(2))", "mix(awgn(-3), bsc(0.02), 0.7)"}) {
    std::array<std::uint64_t, 4> wrong{};  // by size
    std::array<double, 4> expected{};
    for (const double llr : agreeing_llrs(spec)) {
      const auto range = static_cast<std::size_t>(std::min(std::abs(llr), 3.0));
      wrong[range] += llr < 0 ? 1 : 0;
      expected[range] += 1 / (1 + std::exp(std::abs(llr)));
    }
    for (std::size_t range = 0; range < wrong.size(); ++range)
      EXPECT_TRUE(is_plausible(wrong[range], 1e5, expected[range] / 1e5)) << spec << range;
  }
  for (const double llr : agreeing_llrs("both(bsc(0.1), bsc(0.2))"))
    ASSERT_NEAR(std::abs(llr), std::log(0.74 / 0.26), 1e-6);
  EXPECT_TRUE(
      is_plausible(std::ranges::count(agreeing_llrs("both(awgn(3), bec(0.3))"), 0.0), 1e5, 0.3));
}

TEST(FaultParts, AFrameOfAMixHasTheLlrsOfOnePart) {
  const std::vector<double> llrs = agreeing_llrs("mix(bec(1), bsc(0.1), 0.8)");
  std::uint64_t erased = 0;
  for (auto frame = llrs.begin(); frame != llrs.end(); frame += 10) {
    const auto zeros = std::count(frame, frame + 10, 0.0);
    ASSERT_EQ(zeros % 10, 0);
    erased += zeros / 10;
  }
  EXPECT_TRUE(is_plausible(erased, 10'000, 0.8));
}

}  // namespace
}  // namespace fecsim::test
