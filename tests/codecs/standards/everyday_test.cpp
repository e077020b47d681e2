#include <fmt/format.h>

#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/support/text.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

// The Python package qrcode interleaves and encodes the same bytes.
TEST(Qr, SlowEveryVersionAndLevelMatchesAnotherEncoder) {
  const ProcessResult theirs = run_python(R"py(
import random
from qrcode import base, constants, util
random.seed(1)
for version in range(1, 41):
    for level in "LMQH":
        blocks = base.rs_blocks(version, getattr(constants, "ERROR_CORRECT_" + level))
        data = util.BitBuffer()
        for _ in range(sum(block.data_count for block in blocks)):
            data.put(random.randrange(1, 256), 8)
        print(f"qr({version},{level})", " ".join(map(str, data.buffer)),
              " ".join(map(str, util.create_bytes(data, blocks))), sep=";")
    if version >= 7:
        print(f"qr-version;{version:06b};{util.BCH_type_number(version):018b}")
for field in range(32):
    print(f"qr-format;{field:05b};{util.BCH_type_info(field):015b}")
)py");
  const std::vector<std::string_view> lines = split_words(theirs.output, "\n");
  ASSERT_EQ(lines.size(), 160U + 34 + 32) << theirs.errors;
  for (const std::string_view line : lines) {
    const std::vector<std::string_view> cells = split_words(line, ";");
    EXPECT_EQ(encoded_text(std::string(cells.at(0)), std::string(cells.at(1))), cells.at(2))
        << cells[0];
  }
}

TEST(Qr, TheSmallestSymbolsKeepChecksBack) {
  for (const auto& [spec, radius] : {std::pair{"qr(1,L)", 2U},
                                     {"qr(1,M)", 4U},
                                     {"qr(2,L)", 4U},
                                     {"qr(1,Q)", 6U},
                                     {"qr(3,L)", 7U},
                                     {"qr(5,Q)", 9U}})
    EXPECT_EQ(codec(spec).codec->info().corrects, radius) << spec;
}

TEST(Pdf417, EveryLevelMatchesZint) {
  const Scratch scratch;
  for (int level = 0; level <= 8; ++level) {
    const ProcessResult theirs =
        run_shell(fmt::format("zint --barcode 55 --secure {} --verbose --data 'Check 929 words' -o "
                              "z.svg | grep -A 1 'Complete CW' | tail -n 1",
                              level));
    const std::vector<std::string_view> words = split_words(theirs.output);
    ASSERT_GT(words.size(), 2U << level) << theirs.errors;
    const std::size_t k = words.size() - (2U << level);
    EXPECT_EQ(encoded_text(fmt::format("pdf417({}, {})", k, level),
                           fmt::format("{}", fmt::join(std::span(words).first(k), " "))),
              trim(theirs.output));
  }
}

// The equations of the standard, written out over again.
TEST(Gsm, MatchesItsEquations) {
  Random random(1);
  const auto random_bits = [&](std::size_t count) {
    std::string bits;
    while (bits.size() < count) bits += random.below(2) != 0 ? '1' : '0';
    return bits;
  };
  const std::array speech{random_bits(260), random_bits(260), random_bits(260)};
  const std::string control = random_bits(184);
  const ProcessResult theirs =
      run_python(fmt::format(R"py(
def parity(d, g):
    r, width = int(d, 2) << g.bit_length() - 1, g.bit_length() - 1
    while r >> width: r ^= g << r.bit_length() - 1 - width
    return format(r ^ (1 << width) - 1, f"0{{width}}b")
def convolve(bits):
    u = list(map(int, bits + "0000"))
    return "".join(f"{{u[k] ^ u[k-3] ^ u[k-4]}}{{u[k] ^ u[k-1] ^ u[k-3] ^ u[k-4]}}" for k in range(len(u)))
bursts = [[None] * 114 for _ in range(12)]
for n, d in enumerate(["{}", "{}", "{}"]):
    c = convolve(d[0:182:2] + parity(d[:50], 0xB) + d[181:0:-2]) + d[182:]
    for k in range(456): bursts[(4 * n + k % 8) % 12][2 * (49 * k % 57) + k % 8 // 4] = c[k]
print(c, "".join(sum(bursts, [])), convolve("{control}" + parity("{control}", 0x10004820009)))
)py",
                             speech[0], speech[1], speech[2], fmt::arg("control", control)));
  EXPECT_THAT(split_words(theirs.output),
              ElementsAre(encoded_text("gsm-fr", speech[2]),
                          encoded_text("gsm-fr(frames=3)", speech[0] + speech[1] + speech[2]),
                          encoded_text("gsm-control", control)))
      << theirs.errors;
}

TEST(Gsm, SpeechFailsOnlyByItsCrc) {
  const std::string word = encoded_text("gsm-fr", std::string(260, '0'));
  const auto verdict_on = [&](std::size_t first, const std::string& bits) {
    const std::string line =
        run_program({"decode", "gsm-fr"}, std::string(word).replace(first, bits.size(), bits))
            .output;
    return line.substr(line.find(' ') + 1);
  };
  EXPECT_EQ(verdict_on(0, "1101001111"), "failed\n");  // the response to the first bit
  EXPECT_EQ(verdict_on(0, "11"), "corrected 2\n");
  EXPECT_EQ(verdict_on(450, "11"), "clean\n");
  EXPECT_EQ(verdict_on(450, "?"), "corrected 1\n");
}

TEST(CheckDigits, PassRealNumbers) {
  for (const auto& [spec, number] :
       {std::pair{"isbn10", "0-8044-2957-X"},
        {"ean13", "4006381333931"},
        {"luhn(14)", "US0378331005"},
        {"mod97(28)", "WEST 1234 5698 7654 32 GB 82"},
        {"internet-checksum(9)", "0x4500 0x73 0 0x4000 0x4011 0xC0A8 1 0xC0A8 0xC7 0xB861"}})
    EXPECT_THAT(run_program({"decode", spec}, number).output, testing::EndsWith(" clean\n"))
        << spec;
  EXPECT_THAT(run_program({"decode", "ean13"}, "4006381339331").output,
              testing::EndsWith(" failed\n"));
}

// Of 100 pairs of neighbours, 10 are equal. EAN misses 10 more, Luhn 2, and a plain sum all.
TEST(CheckDigits, MissTheSwapsThatTheyShould) {
  constexpr std::uint64_t frames = 20'000;
  for (const auto& [spec, missed] : {std::pair{"isbn10", 0.0},
                                     {"ean13", 0.1},
                                     {"luhn(16)", 0.02},
                                     {"mod97(20)", 0.0},
                                     {"mod9(12)", 0.9}}) {
    const Point where = point(spec, "swap");
    EXPECT_EQ(where.method, Method::full);
    const Tally tally = run_frames(where, frames);
    EXPECT_TRUE(is_plausible(tally.outcomes[Outcome::undetected], frames, missed)) << spec;
    EXPECT_GT(tally.frame_errors(), frames * 0.88) << spec;
  }
  EXPECT_THAT(refusal([] { point("luhn(9)", "qsc(0.1)", Method::pattern); }),
              HasSubstr("use full"));
  EXPECT_EQ(run_program({"decode", "mod9(3)"}, "089\n080\n989\n189").output,
            "0 8 9 clean\n0 8 0 clean\n9 8 9 clean\n1 8 9 failed\n");
}

// One error passes only if it turns a 0 into a 9 or back.
TEST(CheckDigits, StrataAverageOverTheWords) {
  std::uint64_t passing = 0;
  for (int message = 0; message < 1000; ++message) {
    const std::string word = encoded_text("mod9(4)", fmt::format("{:03}", message));
    passing += std::ranges::count(word, '0') + std::ranges::count(word, '9');
  }
  const double exact = static_cast<double>(passing) / (1000 * 4 * 9);
  for (const std::uint64_t seed : {1, 2, 3}) {
    const Progress progress = Measurer(workers()).measure(
        point("mod9(4)", "weight(1)", Method::stratified, seed), {.silent = 1000});
    const Estimate rate = estimate_stratified(progress.strata, Metric::silent_rate, 1, 1e-6);
    EXPECT_TRUE(rate.low < exact && exact < rate.high && rate.high < 1.4 * exact) << rate.value;
  }
}

}  // namespace
}  // namespace fecsim::test
