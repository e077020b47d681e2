#include "fecsim/codecs/soft/soft_chase.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "support/support.hpp"

namespace fecsim::test {
namespace {

/// Pyndiah's rule on whole words. The inner code decodes all but the last bit of an extended one.
std::vector<float> plain_soft_chase(const Codec& inner, std::span<const float> input,
                                    std::size_t test_bits) {
  const std::uint32_t size = inner.info().n;
  std::vector<std::uint32_t> weakest(size);
  std::iota(weakest.begin(), weakest.end(), 0);
  std::ranges::sort(weakest, {},
                    [&](std::uint32_t bit) { return std::pair(std::abs(input[bit]), bit); });
  Words tests(std::size_t{1} << test_bits, size);
  for (std::size_t test = 0; test < tests.size(); ++test) {
    for (std::uint32_t bit = 0; bit < size; ++bit) tests[test].add(bit, input[bit] < 0 ? 1 : 0);
    for (std::size_t i = 0; i < test_bits; ++i) tests[test].add(weakest[i], test >> i & 1);
  }
  const WordBatch batch = decode(inner, tests);
  std::vector<std::pair<float, std::vector<int>>> candidates;
  for (std::size_t test = 0; test < tests.size(); ++test) {
    if (batch.verdicts.statuses[test] == Status::failed) continue;
    auto& [cost, word] = candidates.emplace_back();
    for (std::uint32_t bit = 0; bit < size; ++bit) word.push_back(batch.words[test][bit]);
    if (size < input.size()) word.push_back(std::accumulate(word.begin(), word.end(), 0) % 2);
    for (std::size_t bit = 0; bit < input.size(); ++bit)
      cost += (word[bit] != 0) != (input[bit] < 0) ? std::abs(input[bit]) : 0;
  }
  std::vector<float> output(input.begin(), input.end());
  if (candidates.empty()) return output;
  std::ranges::sort(candidates);
  float bonus = -candidates[0].first;
  for (std::size_t i = 0; i < test_bits; ++i) bonus += std::abs(input[weakest[i]]);
  for (std::size_t bit = 0; bit < input.size(); ++bit) {
    const int decided = candidates[0].second[bit];
    const auto rival = std::ranges::find_if(
        candidates, [&](const auto& other) { return other.second[bit] != decided; });
    const float gap = rival != candidates.end() ? rival->first - candidates[0].first
                                                : std::max(0.0F, std::abs(input[bit]) + bonus);
    output[bit] = decided != 0 ? -gap : gap;
  }
  return output;
}

TEST(SoftChase, FollowsPyndiahsRule) {
  for (const auto& [spec, inner, test_bits] :
       std::vector<std::tuple<std::string, std::string, int>>{
           {"bch(32,26, extended=true)", "bch(31,26)", 5},
           {"bch(32,21, extended=true)", "bch(31,21)", 3},
           {"hamming(15,11)", "hamming(15,11)", 4},
           {"bch(31,21)", "bch(31,21)", 0},
           {"bch(64,39, extended=true)", "bch(63,39)", 2}}) {
    const SyndromeFixes fixes(codec(spec).codec, "the test");
    const auto hard = codec(inner).codec;
    SoftChase chase(fixes, test_bits);
    Random random(2);
    for (int trial = 0; trial < 100; ++trial) {
      std::vector<float> input;
      for (const Llr llr : awgn_llrs(random, Words(1, fixes.codec().info().n), -1))
        input.push_back(llr.value);
      std::vector<float> output(input.size());
      chase.decode(input.data(), 0, output.data());
      ASSERT_THAT(output, testing::Pointwise(testing::FloatNear(1e-4),
                                             plain_soft_chase(*hard, input, test_bits)))
          << spec;
    }
  }
}

// Both meet the same noise, so the counts may differ by 1%. Stopping at any codeword moves them by
// 5% and 22%.
TEST(TurboProduct, SlowStoppingEarlyKeepsTheErrorRate) {
  for (const auto& [part, channel] :
       {std::pair("secded(8,4)", "awgn(3)"), std::pair("parity(6)", "awgn(4)")}) {
    std::vector<double> errors;
    for (const bool stops : {true, false}) {
      const std::string spec = fmt::format(
          "product({0}, {0}, decoder=chase-pyndiah, test_bits=3, early_stop={1})", part, stops);
      errors.push_back(1.0 * run_frames(point(spec, channel), 40'000).frame_errors());
    }
    EXPECT_GT(errors[1], 200);
    EXPECT_NEAR(errors[0], errors[1], errors[1] / 100) << part;
  }
}

TEST(TurboProduct, GainsWithEachIterationAndGivesItsLlrs) {
  const std::string spec = "product(bch(16,11, extended=true), hamming(15,11)";
  std::uint64_t before =
      run_frames(point(spec + ", iterations=8)", "awgn(3)"), 1000).frame_errors();
  for (const std::string iterations : {"1", "4"}) {
    const std::uint64_t now =
        run_frames(point(fmt::format("{}, decoder=chase-pyndiah, iterations={})", spec, iterations),
                         "awgn(3)"),
                   1000)
            .frame_errors();
    EXPECT_LT(now + 5 * std::sqrt(now + before), before);
    before = now;
  }
  const auto code = codec(spec + ", decoder=chase-pyndiah)").codec;
  Random random(1);
  const Words messages = random_words(random, 1, 121);
  const std::vector<Llr> llrs = awgn_llrs(random, encode(*code, messages), 2);
  const std::vector<Llr> soft = soft_output(*code, llrs);
  double gain = 0;
  for (std::uint32_t bit = 0; bit < 121; ++bit) {
    EXPECT_EQ(std::signbit(soft[bit].value), messages[0][bit] != 0);
    gain += std::abs(soft[bit].value) - std::abs(llrs[code->info().message_position(bit)].value);
  }
  EXPECT_GT(gain, 121);
}

TEST(TurboProduct, KeepsItsOwnDefaultsAndRefusals) {
  const std::string spec = "product(parity(3), parity(3)";
  EXPECT_EQ(codec(spec + ", iterations=1)").spec, spec + ")");
  EXPECT_EQ(codec(spec + ", 8, chase-pyndiah, 5)").spec, spec + ", decoder=chase-pyndiah)");
  EXPECT_THAT(codec(spec + ", 1, chase-pyndiah)").spec, HasSubstr("iterations=1"));
  EXPECT_THAT(refusal(spec + ", test_bits=3)"), HasSubstr("test_bits does not apply"));
  EXPECT_THAT(refusal("product(rs(7,5), rs(7,5), decoder=chase-pyndiah)"),
              HasSubstr("needs a binary code"));
  EXPECT_THAT(refusal("product(bch(127,8), parity(3), decoder=chase-pyndiah)"),
              HasSubstr("up to 64 check bits"));
}

}  // namespace
}  // namespace fecsim::test
