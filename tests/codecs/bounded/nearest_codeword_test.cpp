#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "fecsim/codecs/bounded/coset_table.hpp"
#include "fecsim/codecs/linear/distance_bounds.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/operators/plotkin.hpp"
#include "fecsim/codecs/operators/selection.hpp"
#include "fecsim/codecs/operators/within_radius.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/spec/permutation.hpp"
#include "support/support.hpp"

// Small codes against the list of all their words.
namespace fecsim::test {
namespace {

Words every_word(std::uint32_t size, const CodeInfo& code) {
  const std::uint32_t q = code.symbol_values();
  Words words(std::llround(std::pow(q, size)), size, code.symbol_bits);
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (std::size_t j = size, rest = i; j-- > 0; rest /= q) words[i].add(j, rest % q);
  }
  return words;
}

std::uint32_t count_differing(ConstWord a, ConstWord b, ConstWord erased) {
  std::uint32_t count = 0;
  for (std::uint32_t i = 0; i < a.size(); ++i) count += a[i] != b[i] && erased[i] == 0 ? 1 : 0;
  return count;
}

void expect_bounded_distance(const Codec& codec) {
  constexpr std::size_t count = 150;
  const CodeInfo& code = codec.info();
  const Words messages = every_word(code.k, code);
  const Words codewords = encode(codec, messages);
  Random random(1);
  Words received =
      encode(codec, random_words(random, count, code.k, code.symbol_bits, code.alphabet));
  Words erased(count, code.n);
  std::vector<std::uint32_t> erasures(count);
  for (std::size_t i = 0; i < count; ++i) {
    erasures[i] = code.takes_erasures && i % 2 == 0 ? random.below(code.fills + 2) : 0;
    const std::uint32_t hits =
        erasures[i] + random.below(code.corrects + 3 - std::min(erasures[i] / 2, code.corrects));
    const Permutation order = random_permutation(code.n, i);
    for (std::uint32_t j = 0; j < std::min(hits, code.n); ++j) {
      received[i].set(order[j], random.below(code.symbol_values()));
      erased[i].add(order[j], j < erasures[i] ? 1 : 0);
    }
  }
  const WordBatch batch = decode(codec, received, code.takes_erasures ? erased : Words());
  std::size_t found = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t near = 0;
    for (; near < codewords.size(); ++near) {
      const std::uint32_t errors = count_differing(received[i], codewords[near], erased[i]);
      if (errors <= code.corrects && (erasures[i] == 0 || 2 * errors + erasures[i] <= code.fills))
        break;
    }
    const bool exists = near < codewords.size();
    found += exists ? 1 : 0;
    ASSERT_EQ(batch.verdicts.statuses[i] != Status::failed, exists) << "word " << i;
    ASSERT_TRUE(std::ranges::equal(
        batch.words[i].limbs(), (exists ? codewords[near] : std::as_const(received)[i]).limbs()));
    ASSERT_TRUE(code.systematic || !exists ||
                std::ranges::equal(batch.messages[i].limbs(), messages[near].limbs()));
  }
  EXPECT_GT(found, count / 5);
  EXPECT_LT(found, count);
}

TEST(NearestCodeword, IsFoundWithinTheRadiusAndNeverBeyond) {
  for (const char* spec : {"golay(12,6)",
                           "hamming(6,3, q=4)",
                           "rs(8,3, q=9)",
                           "rs(10,2, q=11, first_root=3, root_step=7, solver=euclid)",
                           "rs(8,2, q=27, solver=pgz, correct=2)",
                           "grs(7,3)",
                           "grs(8,3)",
                           "grs(9,2, correct=2)",
                           "bch(n=13, t=2, q=3)",
                           "bch(n=12, t=2, q=5, root_step=2)",
                           "bch(n=15, t=2, first_root=0)",
                           "bch(n=15, t=3, first_root=12, solver=euclid)",
                           "goppa(4,2)",
                           "goppa(5,4, n=27)",
                           "goppa(m=4, n=12, g='1 15')",
                           "repetition(7, q=23)",
                           "cyclic(13, 0x1D1, decoder=meggitt)",
                           "justesen(3,2)",
                           "gps-toi",
                           "simplex(3, q=5)",
                           "dual(rs(12,10, q=13))",
                           "plotkin(rs(4,2, q=5), repetition(4, q=5))"}) {
    SCOPED_TRACE(spec);
    expect_bounded_distance(*codec(spec).codec);
  }
}

// Specs give these decoders only to codes that are too large to list.
TEST(NearestCodeword, IsFoundByTheDecodersOfParts) {
  const auto part = [](const char* spec) { return codec(spec).codec; };
  const auto expect_exact = [](const CodecPointer& code, std::uint32_t radius) {
    ASSERT_EQ(code->info().corrects, radius);
    expect_bounded_distance(*within_radius(code, code->info().distance, radius));
  };
  expect_exact(plotkin_sum(part("bch(15,7)"), part("repetition(15)")), 4);
  expect_exact(plotkin_sum(part("rs(6,3, q=7)"), part("repetition(6, q=7)")), 2);
  expect_exact(
      select_positions(part("rs(8,2, q=9)"), {.sources = {7, 1, 2, 3, 5, 6}, .punctured = {0, 4}}),
      2);
  expect_exact(
      select_positions(part("rs(8,4, q=9)"), {.sources = {0, 2, 3, 4, 5, 6, 7}, .zeroed = {1}}), 2);
  expect_exact(select_positions(part("grs(5,2)"), {{0, 1, 2, 3, 4, Selection::negated_sum}}), 1);
  Selection extension{all_positions(15)};
  extension.sources.push_back(Selection::negated_sum);
  expect_exact(select_positions(part("bch(15,7, decoder=ml)"), extension), 2);
}

TEST(NearestCodeword, WeightsAndCosetLeadersAreThoseOfTheList) {
  for (const char* spec : {"cyclic(7, '1 1 2', q=3)", "hamming(5,3, q=4)", "hamming(5,2, q=5)",
                           "lexicode(10,4)", "parity(4)", "repetition(12)", "repetition(13)",
                           "linear(generator='1 0 5 7; 0 1 0 2', q=9)"}) {
    const auto code = codec(spec).codec;
    const CodeInfo& info = code->info();
    const Words codewords = encode(*code, every_word(info.k, info));
    const Words zero(2, info.n, info.symbol_bits);
    std::vector<std::uint64_t> weights(info.n + 1);
    for (std::size_t i = 0; i < codewords.size(); ++i)
      ++weights[count_differing(codewords[i], zero[0], zero[1])];
    EXPECT_EQ(fmt::format("{}", fmt::join(weight_distribution(*code, info.n).value().counts, " ")),
              fmt::format("{}", fmt::join(weights, " ")))
        << spec;

    const Words words = every_word(info.n, info);
    std::vector<std::uint64_t> cosets;
    for (std::size_t i = 0; i < words.size(); ++i) {
      std::uint32_t least = info.n;
      for (std::size_t j = 0; j < codewords.size(); ++j)
        least = std::min(least, count_differing(words[i], codewords[j], zero[1]));
      cosets.resize(std::max<std::size_t>(cosets.size(), least + 1));
      ++cosets[least];
    }
    for (std::uint64_t& count : cosets) count /= codewords.size();
    EXPECT_EQ(count_coset_leaders(standard_form_of(*code, find_linear_field(*code)).value()),
              cosets)
        << spec;
  }
}

TEST(Lexicode, KeepsTheWordsThatCountingUpKeeps) {
  for (const auto& [n, distance] :
       {std::pair{8U, 3}, {11U, 5}, {12U, 4}, {12U, 8}, {5U, 2}, {3U, 1}}) {
    std::vector<Limb> kept;
    for (Limb word = 0; word >> n == 0; ++word) {
      if (std::ranges::all_of(
              kept, [word, d = distance](Limb other) { return std::popcount(word ^ other) >= d; }))
        kept.push_back(word);
    }
    const auto code = codec(fmt::format("lexicode({},{})", n, distance)).codec;
    const Words words = encode(*code, every_word(code->info().k, code->info()));
    ASSERT_EQ(words.size(), kept.size());
    for (std::size_t i = 0; i < kept.size(); ++i) EXPECT_EQ(words[i].bits(0, n), kept[i]);
  }
}

TEST(Meggitt, HasTheOutcomesOfTheTable) {
  for (const std::string sizes :
       {"golay(23,12", "cyclic(21, 0x769", "cyclic(15, 0x537, correct=2"}) {
    for (const std::uint32_t weight : {2, 3, 4})
      EXPECT_EQ(exhaust(codec(sizes + ", decoder=meggitt)"), weight),
                exhaust(codec(sizes + ")"), weight))
          << sizes;
  }
}

TEST(Fire, CorrectsEveryShortBurstButNoneThatWraps) {
  for (const auto& [spec, longest] :
       {std::pair{"fire(3, 0xB)", 3U}, {"fire(12, 0x20009, n=224)", 7U}}) {
    for (std::uint32_t length = 1; length <= longest; ++length) {
      const PatternList bursts = list_bursts(codec(spec), length);
      EXPECT_EQ(run_frames(bursts.point, bursts.size).frame_errors(), 0U) << spec;
    }
  }
  Words wrapped(1, 35);
  for (const int end : {0, 34}) wrapped[0].add(end, 1);
  EXPECT_EQ(decode(*codec("fire(3, 0xB)").codec, wrapped).verdicts.statuses[0], Status::failed);
  EXPECT_THAT(refusal("fire(3, 0xF)"), HasSubstr("irreducible"));
  EXPECT_THAT(refusal("fire(2, 0x7)"), HasSubstr("no factor of x^3 + 1"));
}

// Python's whole numbers, straight from the definitions, on sizes that include every perfect code.
TEST(Bounds, MatchExactArithmetic) {
  std::string script = R"py(
from math import comb
def check(n, k, q, ours):
    def volume(n, r): return sum(comb(n, i) * (q - 1)**i for i in range(r + 1))
    tests = [lambda d: d <= n - k + 1, lambda d: volume(n, (d - 1) // 2) <= q**(n - k),
             lambda d: d * (q**k - 1) <= n * (q - 1) * q**(k - 1),
             lambda d: sum(-(-d // q**i) for i in range(k)) <= n, lambda d: volume(n - 1, d - 2) < q**(n - k)]
    assert all(test(d) and (d == n or not test(d + 1)) for test, d in zip(tests, ours)), (n, k, q)
)py";
  for (const std::uint32_t q : {2, 3, 4, 929}) {
    for (const std::uint32_t n : {1, 2, 5, 11, 23, 40, 90, 127}) {
      for (std::uint32_t k = 1; k <= n; ++k) {
        script += fmt::format("check({}, {}, {}, [", n, k, q);
        for (const Bound bound : all_bounds)
          script += fmt::format("{},", largest_distance(bound, {n, k, q}));
        script += "])\n";
      }
    }
  }
  EXPECT_EQ(run_python(script + "print('all')").output, "all\n");
  EXPECT_EQ(radius_of_perfect_code({65535, 65519}), 1U);
  EXPECT_EQ(radius_of_perfect_code({1'000'001, 1}), 500'000U);
  EXPECT_FALSE(radius_of_perfect_code({65534, 65518}));
}

}  // namespace
}  // namespace fecsim::test
