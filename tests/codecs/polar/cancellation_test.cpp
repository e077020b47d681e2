#include <fmt/format.h>

#include <cmath>

#include "fecsim/codecs/polar/polar_codec.hpp"
#include "support/support.hpp"

// Holds the fast decoders to one that decides bit by bit and copies whole paths.
namespace fecsim::test {
namespace {

using PlainBits = std::vector<int>;

PlainBits plain_transform(const PlainBits& u) {
  PlainBits x(u.size());
  for (std::size_t j = 0; j < u.size(); ++j) {
    for (std::size_t i = j; i < u.size(); i = (i + 1) | j) x[j] ^= u[i];
  }
  return x;
}

double plain_sum(double a, double b) {
  return a + b == 0 ? std::copysign(0.0, b) : a + b;
}

/// Of the bit of u that comes after these.
double plain_llr(const std::vector<double>& y, const PlainBits& earlier) {
  if (y.size() == 1) return y[0];
  const auto half = static_cast<std::ptrdiff_t>(y.size() / 2);
  std::vector<double> child(half);
  if (std::ssize(earlier) < half) {
    for (std::ptrdiff_t i = 0; i < half; ++i) {
      const double size = std::min(std::abs(y[i]), std::abs(y[half + i]));
      child[i] = std::signbit(y[i]) != std::signbit(y[half + i]) ? -size : size;
    }
    return plain_llr(child, earlier);
  }
  const PlainBits left = plain_transform({earlier.begin(), earlier.begin() + half});
  for (std::ptrdiff_t i = 0; i < half; ++i)
    child[i] = plain_sum(left[i] != 0 ? -y[i] : y[i], y[half + i]);
  return plain_llr(child, {earlier.begin() + half, earlier.end()});
}

struct PlainPath {
  PlainBits u;
  double cost = 0;
};

struct PlainList {
  std::vector<PlainPath> paths{{}};  // the cheapest first
  bool has_met_tie = false;          // at the end of the list, where either path may go
};

PlainList plain_list(const PolarBlock& block, const std::vector<double>& y, std::size_t list_size) {
  const std::vector<PolarBlock::Role> roles = block.roles();
  PlainList list;
  for (std::size_t place = 0; place < block.size; ++place) {
    std::vector<PlainPath> next;
    for (const PlainPath& path : list.paths) {
      const double llr = plain_llr(y, path.u);
      int fixed = 0;
      for (std::size_t i = place % 5; roles[place] == PolarBlock::Role::parity && i < place; i += 5)
        fixed ^= roles[i] == PolarBlock::Role::free ? path.u[i] : 0;
      const int sign = std::signbit(llr) ? 1 : 0;
      for (const int bit : {sign, 1 - sign}) {
        if (roles[place] != PolarBlock::Role::free && bit != fixed) continue;
        const double cost = path.cost + (bit != sign ? std::abs(llr) : 0);
        const auto behind_equals = std::ranges::upper_bound(next, cost, {}, &PlainPath::cost);
        next.insert(behind_equals, {path.u, cost})->u.push_back(bit);
      }
    }
    list.has_met_tie |= list_size > 1 && next.size() > list_size &&
                        next[list_size].cost == next[list_size - 1].cost;
    next.resize(std::min(next.size(), list_size));
    list.paths = std::move(next);
  }
  return list;
}

struct PlainResult {
  Words message;
  bool has_failed = true;
  bool is_settled = true;
};

/// A path passes the CRC if its message encodes to it.
PlainResult plain_polar(const PolarCodec& code, std::span<const Llr> llrs) {
  const PolarBlock& block = code.blocks()[0];
  std::vector<double> y(block.size);
  for (std::size_t i = 0; i < llrs.size(); ++i)
    y[block.sent[i]] = plain_sum(y[block.sent[i]], llrs[i].value);
  for (const std::uint32_t place : block.known_zeros) y[place] = Llr::certain;
  PlainResult result;
  const std::size_t most = code.settings().list_size;
  for (std::size_t size = code.settings().is_adaptive ? 1 : most;;
       size = std::min(2 * size, most)) {
    const PlainList list = plain_list(block, y, size);
    result.is_settled &= !list.has_met_tie;
    for (std::size_t i = 0; i < list.paths.size() && result.has_failed; ++i) {
      const PlainBits x = plain_transform(list.paths[i].u);
      Words message(1, code.info().k);
      for (std::uint32_t bit = 0; bit < code.info().k; ++bit)
        message[0].add(bit, (block.is_systematic ? x : list.paths[i].u)[block.message_places[bit]]);
      const Words word = encode(code, message);
      result.has_failed = false;
      for (std::size_t bit = 0; bit < block.sent.size(); ++bit)
        result.has_failed |= word[0][bit] != x[block.sent[bit]];
      if (i != 0 && result.has_failed) continue;
      result.message = message;
      result.is_settled &=
          i + 1 == list.paths.size() || list.paths[i + 1].cost > list.paths[i].cost;
    }
    if (!result.has_failed || size == most) return result;
  }
}

/// LLRs are rounded to `step`, so that their sums are exact.
void expect_plain_results(const std::string& spec, double esn0, float step, std::size_t num_words,
                          std::size_t least_settled) {
  const NamedCodec named = codec(spec);
  const auto& code = dynamic_cast<const PolarCodec&>(*named.codec);
  const CodeInfo& info = code.info();
  Random random(3);
  const Words messages = random_words(random, num_words, info.k);
  std::vector<Llr> llrs = awgn_llrs(random, encode(code, messages), esn0);
  for (Llr& llr : llrs) llr.value = std::round(llr.value / step) * step;
  std::vector<PlainResult> expected;
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < num_words; ++i) {
    expected.push_back(plain_polar(code, std::span(llrs).subspan(i * info.n, info.n)));
    wrong += std::ranges::equal(expected[i].message[0].limbs(), messages[i].limbs()) ? 0 : 1;
  }
  EXPECT_GT(wrong, 0U) << spec;
  EXPECT_GE(std::ranges::count(expected, true, &PlainResult::is_settled), least_settled) << spec;
  std::optional<Words> first_words;
  on_every_target([&] {
    const WordBatch batch = decode_llrs(*code.make_decoder(), info, llrs);
    EXPECT_TRUE(batch.words == first_words.value_or(batch.words)) << spec;
    first_words = batch.words;
    for (std::size_t i = 0; i < num_words; ++i) {
      if (!expected[i].is_settled) continue;
      ASSERT_EQ(batch.verdicts.statuses[i] == Status::failed, expected[i].has_failed) << spec << i;
      for (std::uint32_t bit = 0; bit < info.k; ++bit) {
        ASSERT_EQ(
            info.systematic ? batch.words[i][info.message_position(bit)] : batch.messages[i][bit],
            expected[i].message[0][bit])
            << spec << " frame " << i;
      }
    }
  });
}

TEST(Cancellation, EqualsThePlainDecoderTiesIncluded) {
  expect_plain_results("polar(128,64)", -2, 1, 70, 70);
  expect_plain_results("polar(128,100, systematic=true, crc=crc6-nr)", 1, 2, 70, 70);
  expect_plain_results("polar(64,40, precision=int8)", -1, 0.5, 70, 70);
  expect_plain_results("nr-polar(20, 100, list=1)", -6, 1, 40, 40);
}

TEST(Cancellation, EqualsThePlainListDecoder) {
  constexpr float fine = 0x1p-12F;
  expect_plain_results("polar(64,32, list=2)", -3, fine, 40, 36);
  expect_plain_results("polar(64,30, crc=crc6-nr, list=7, systematic=true)", -3, fine, 30, 27);
  expect_plain_results("polar(128,100, crc=crc11-nr, list=20, adaptive=true)", 0, fine, 8, 7);
  expect_plain_results("polar(32,16, crc=crc6-nr, list=130)", -4, fine, 8, 6);
  expect_plain_results("nr-polar(14, 50, list=4)", -6, fine, 30, 27);
  expect_plain_results("nr-polar(20, 44, list=4)", -2, fine, 30, 27);
  expect_plain_results("nr-polar(20, 70, list=4)", -6, fine, 30, 27);
}

// Coarse LLRs often tie, and those frames are only compared between the targets.
TEST(Cancellation, EqualsThePlainListDecoderInInt8) {
  expect_plain_results("polar(32,12, list=2, precision=int8)", -5, 0.25, 90, 45);
  expect_plain_results("polar(16,4, crc=crc3-gsm, list=16, precision=int8)", -4, 0.25, 60, 5);
  expect_plain_results("polar(16,5, crc=crc3-gsm, list=100, precision=int8)", -6, 0.25, 60, 5);
  expect_plain_results("polar(16,5, crc=crc3-gsm, list=256, precision=int8)", -6, 0.25, 40, 20);
}

TEST(Cancellation, InInt8LosesLittle) {
  for (const std::string spec :
       {"polar(256,128", "polar(256,32", "polar(256,220", "nr-polar(50,120"}) {
    const auto errors = [&](const std::string& precision) {
      return 1.0 * run_frames(point(fmt::format("{}, precision={})", spec, precision), "awgn(2.5)"),
                              20'000)
                       .frame_errors();
    };
    // With 400 errors or more, chance alone gives 1.28 at four sigma.
    const double in_float = errors("float");
    EXPECT_GT(in_float, 400) << spec;
    EXPECT_LT(errors("int8"), 1.3 * in_float) << spec;
  }
}

}  // namespace
}  // namespace fecsim::test
