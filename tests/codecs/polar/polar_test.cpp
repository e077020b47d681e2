#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "fecsim/codecs/polar/designs.hpp"
#include "fecsim/codecs/polar/polar_codec.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

PolarBlock block_of(const std::string& spec) {
  return dynamic_cast<const PolarCodec&>(*codec(spec).codec).blocks().at(0);
}

std::string polar_fact(const std::string& spec, const std::string& name) {
  const std::vector<Fact> facts = codec(spec).codec->facts();
  const auto& value = std::ranges::find(facts, name, &Fact::name)->value;
  return std::visit([](const auto& shown) { return fmt::format("{}", shown); }, value);
}

TEST(Polar, OfEightBitsIsTheExtendedHammingCode) {
  EXPECT_THAT(block_of("polar(8,4)").message_places, ElementsAre(3, 5, 6, 7));
  EXPECT_THAT(block_of("polar(8,4, design_ebn0=0)").message_places, ElementsAre(3, 5, 6, 7));
  expect_vector("polar(8,4)", "8", "f0", 12);
  expect_vector("polar(8,4)", "b", "a5", 12);
  EXPECT_EQ(codec("polar(8,4)").codec->info().distance, 4U);
  EXPECT_EQ(exhaust(codec("polar(32,6)"), 5).failures(), 0U);
}

TEST(Polar, AppendsTheCrcOfTheCrcCode) {
  Random random(1);
  const Words messages = random_words(random, 70, 150);
  for (const std::string crc : {"crc6-nr", "crc32", "crc64-ecma"}) {
    const Words outer = encode(*codec("crc(150, " + crc + ")").codec, messages);
    for (const std::string form : {"false", "true"}) {
      EXPECT_TRUE(
          encode(*codec(fmt::format("polar(256,150, crc={}, systematic={})", crc, form)).codec,
                 messages) ==
          encode(*codec(fmt::format("polar(256,{}, systematic={})", outer[0].size(), form)).codec,
                 outer));
    }
  }
}

// With the same noise, as the codewords are the same.
TEST(Polar, IsSystematicAtTheSameFrameErrorsAndFewerBitErrors) {
  const Tally plain = run_frames(point("polar(256,128)", "awgn(2)"), 4000);
  const Tally systematic = run_frames(point("polar(256,128, systematic=true)", "awgn(2)"), 4000);
  EXPECT_EQ(plain.outcomes, systematic.outcomes);
  EXPECT_LT(2 * systematic.bit_errors.sum, plain.bit_errors.sum);
}

// A lost path passes once in 2^width, unless x + 1 divides the CRC: that check is bit 0 of the
// word.
TEST(Polar, FailsSilentlyAsOftenAsItsCrcAllows) {
  const Tally one = run_frames(point("polar(128,64, crc=crc6-nr)", "awgn(-5)"), 20'000);
  EXPECT_TRUE(is_plausible(one.outcomes.silent(), 20'000, 1.0 / 64));
  const Tally four =
      run_frames(point("polar(128,64, crc=crc8-sae-j1850, list=4)", "awgn(-5)"), 20'000);
  EXPECT_TRUE(is_plausible(four.outcomes.silent(), 20'000, 4.0 / 256));
}

TEST(Polar, GrowsItsListByDefaultOnlyUnderALongCrc) {
  EXPECT_EQ(codec("polar(128,64, crc=crc24c, list=8, adaptive=true)").spec,
            "polar(128,64, crc=0x1B2B117, list=8)");
  EXPECT_EQ(codec("polar(128,64, crc=crc6-nr, list=8, adaptive=false)").spec,
            "polar(128,64, crc=0x61, list=8)");
  const auto errors = [](const std::string& rest) {
    return run_frames(point("polar(128,48, list=8, crc=" + rest + ")", "awgn(2)"), 4000)
        .frame_errors();
  };
  EXPECT_GT(errors("crc3-gsm, adaptive=true"), errors("crc3-gsm") + 10);
  EXPECT_LE(errors("crc24c"), errors("crc24c, adaptive=false"));
}

TEST(PolarDesign, ByTheGaussianApproximationKeepsTheOrderThatHoldsOnEveryChannel) {
  for (const double mean : {0.5, 3.0, 400.0}) {
    const Permutation order = gaussian_polar_order(4096, mean);
    std::vector<std::size_t> rank(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;
    for (std::size_t place = 0; place < order.size(); ++place) {
      for (std::size_t bit = 1; bit < order.size(); bit *= 2)
        ASSERT_LE(rank[place], rank[place | bit]) << mean;
    }
  }
}

TEST(PolarDesign, ComesFromFilesInEveryOrderAndHabit) {
  const Scratch scratch;
  Permutation order = gaussian_polar_order(64, 2);
  const auto expected = block_of("polar(64,32, design_ebn0=0)").message_places;
  std::vector<int> longer(64);
  std::iota(longer.begin(), longer.end(), 64);
  const auto expect_read = [&](const std::string& text) {
    write_file("order.txt", text);
    EXPECT_EQ(block_of("polar(64,32, design=order.txt)").message_places, expected) << text;
  };
  expect_read(fmt::format("\xEF\xBB\xBF# least reliable first\r\nindex\r\n{}\r\n",
                          fmt::join(order, "\r\n")));
  expect_read(fmt::format("[{}, {}]", fmt::join(order, ", "), fmt::join(longer, ", ")));
  std::ranges::reverse(order);
  expect_read(fmt::format("64\nawgn\n0.707\n{}\n", fmt::join(order, " ")));
  EXPECT_THAT(notes_of("polar(64,32, design=order.txt)"), HasSubstr("read backwards"));
  for (std::uint32_t& place : order) ++place;
  expect_read(fmt::format("{}", fmt::join(order, ";")));
  EXPECT_THAT(refusal("polar(128,32, design=order.txt)"), HasSubstr("lists 64 positions"));
  write_file("order.txt", "0 1 2 2");
  EXPECT_THAT(refusal("polar(4,2, design=order.txt)"), HasSubstr("comes twice"));
  write_file("order.txt", "0 2 3 4 6 1 5 7");
  EXPECT_EQ(refusal("polar(8,3, design=order.txt)"), "accepted");
  EXPECT_THAT(refusal("polar(8,3, design=order.txt, systematic=true)"),
              HasSubstr("encoding twice"));
}

TEST(Polar, RefusesWithTheWayOut) {
  for (const auto& [spec, reason] : std::vector<std::pair<std::string, std::string>>{
           {"polar(100,50)", "such as 64 or 128"},
           {"polar(64,128)", "the order is polar(n, k)"},
           {"polar(2048,1024)", "add design=ga"},
           {"polar(64,32, design=ga)", "needs design_ebn0"},
           {"polar(64,32, design=5g, design_ebn0=1)", "needs design=ga"},
           {"polar(64,60, crc=crc6-nr)", "CRC's 6 bits must fit"},
           {"polar(64,32, crc=11)", "not a length; try crc11-flexray or crc11-nr"},
           {"polar(64,32, crc=0x1020)", "crc needs its leading and its constant term"},
           {"polar(64,32, list=4, adaptive=true)", "needs a crc"},
           {"polar(64,32, list=4, decoder=osd)", "list does not apply"},
           {"polar(65536,32, design_ebn0=0, list=512)", "at most 256"},
           {"nr-polar(128,64)", "the order is nr-polar(k, n)"},
           {"nr-polar(11,64)", "from k = 12"},
           {"nr-polar(141,500, link=downlink)", "up to 140"},
           {"nr-polar(30,40)", "n from 41 to 8192"}}) {
    EXPECT_THAT(refusal(spec), HasSubstr(reason));
  }
}

TEST(NrPolar, ReproducesEveryVector) {
  if (!has_shared()) GTEST_SKIP() << "../shared is not there";
  for (const auto& row : shared_rows("vectors/nr_polar.csv")) {
    const std::string spec = fmt::format("nr-polar({}, {})", row[1], row[8]);
    expect_vector(spec, row[9], row[10], 5);
    EXPECT_EQ(polar_fact(spec, "mother_length"), row[6]);
    EXPECT_EQ(polar_fact(spec, "rate_matching"), row[7]);
  }
}

TEST(NrPolar, EncodesAsAnIndependentModelDoes) {
  for (const CsvRow& row : reference("nr-polar.csv")) {
    const auto code = codec(row.at("codec")).codec;
    Words word = encode(*code, from_hex(row.at("message"), code->info().k));
    code->info().transmission.invert(word);
    EXPECT_TRUE(word == from_hex(row.at("word"), code->info().n)) << row.at("codec");
    EXPECT_EQ(run_frames(point(row.at("codec"), "awgn(13)", Method::full), 64).frame_errors(), 0U)
        << row.at("codec");
  }
}

TEST(NrPolar, MeetsTheCornersOfTheStandard) {
  EXPECT_EQ(polar_fact("nr-polar(12, 207)", "mother_length"), "256");
  EXPECT_EQ(polar_fact("nr-polar(12, 207)", "parity_check_bits"), "190 221 235");
  EXPECT_EQ(polar_fact("nr-polar(12, 208)", "parity_check_bits"), "190 221 252");
  EXPECT_EQ(polar_fact("nr-polar(360, 1087)", "blocks"), "1");
  EXPECT_EQ(polar_fact("nr-polar(360, 1088)", "blocks"), "2");

  const std::string downlink = "nr-polar(32, 864, link=downlink)";
  EXPECT_EQ(polar_fact(downlink, "mother_length"), "512");
  const Words zero_message = codec(downlink).codec->info().transmission.inverted_bits;
  EXPECT_FALSE(zero_message == Words(1, 864));
}

// Unsent bits have an LLR of +0, which must not help the zero word.
TEST(NrPolar, FailsAlikeOnEveryCodeword) {
  for (const char* spec :
       {"nr-polar(20, 90, list=1, precision=int8)", "nr-polar(13, 41, list=2)"}) {
    for (const char* channel : {"awgn(1)", "bec(0.5)"}) {
      EXPECT_TRUE(
          are_alike(run_frames(point(spec, channel), 10'000).bit_errors.frames,
                    run_frames(point(spec, channel, Method::full), 10'000).bit_errors.frames))
          << spec << channel;
    }
  }
}

}  // namespace
}  // namespace fecsim::test
