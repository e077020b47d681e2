#include <fmt/format.h>

#include <cmath>

#include "support/support.hpp"

namespace fecsim::test {
namespace {

// Bit j is that of the likeliest of all paths through step j + D.
TEST(Traceback, FixesEachBitFromTheBestPathSoFar) {
  constexpr std::uint32_t k = 9;
  for (const auto& [generators, depth] :
       {std::pair{"'7 5'", 2U}, {"'53 75'", 3U}, {"'15', feedback=13", 4U}, {"'7 5'", 0U}}) {
    const auto code =
        codec(fmt::format("conv({}, k={}, termination=none, traceback={})", generators, k, depth))
            .codec;
    Words messages(1 << k, k);
    for (std::size_t i = 0; i < messages.size(); ++i) messages[i].add_bits(0, k, i);
    const Words words = encode(*code, messages);
    Random random(1);
    std::vector<Llr> llrs(std::size_t{40} * 2 * k);
    for (Llr& llr : llrs) llr.value = static_cast<float>(2 * random.uniform() - 1);
    on_every_target([&, steps_later = depth] {
      const WordBatch batch = decode_llrs(*code->make_decoder(), code->info(), llrs);
      std::size_t compared = 0;
      for (std::size_t frame = 0; frame < batch.words.size(); ++frame) {
        for (std::uint32_t bit = 0; bit < k; ++bit) {
          std::array least{HUGE_VALF, HUGE_VALF};
          for (std::size_t i = 0; i < words.size(); ++i) {
            float cost = 0;
            for (std::uint32_t j = 0; j < 2 * std::min(bit + steps_later + 1, k); ++j)
              cost += words[i][j] != 0 ? llrs[frame * 2 * k + j].value : 0;
            least.at(messages[i][bit]) = std::min(least.at(messages[i][bit]), cost);
          }
          if (std::abs(least[0] - least[1]) < 0.02) continue;  // within the rounding of the LLRs
          ++compared;
          const Symbol decoded = code->info().systematic
                                     ? batch.words[frame][code->info().message_position(bit)]
                                     : batch.messages[frame][bit];
          ASSERT_EQ(decoded, least[1] < least[0] ? 1 : 0) << frame << ' ' << bit;
        }
      }
      EXPECT_GT(compared, 300U);
    });
  }
}

// Less than a quarter of a decibel. Each count rests on hundreds of error events.
TEST(Traceback, FiveConstraintLengthsLoseLittle) {
  const auto bit_errors = [](const std::string& more, const char* channel) {
    return run_frames(point("conv(k=500" + more + ")", channel), 2048).bit_errors.sum;
  };
  const std::uint64_t whole = bit_errors("", "awgn(ebn0=2)");
  EXPECT_GT(whole, 3000U);
  EXPECT_LT(bit_errors(", traceback=35", "awgn(ebn0=2.25)"), whole);
  EXPECT_GT(bit_errors(", traceback=7", "awgn(ebn0=2.25)"), 3 * whole);
  EXPECT_EQ(codec("conv(k=20, traceback=25)").spec, codec("conv(k=20)").spec);
  EXPECT_THAT(refusal("conv(traceback=9, decoder=bcjr)"), HasSubstr("does not apply"));
}

}  // namespace
}  // namespace fecsim::test
