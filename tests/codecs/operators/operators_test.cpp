#include <fmt/format.h>

#include "support/support.hpp"

namespace fecsim::test {
namespace {

TEST(Operators, KeepTheMessagesOfTheirParts) {
  EXPECT_EQ(encoded_text("hamming(7,4)", "1000"), "1000101");
  EXPECT_EQ(encoded_text("puncture(hamming(7,4), '0 5')", "1000"), "00011");
  EXPECT_EQ(encoded_text("permute(hamming(7,4), '1-6 0')", "1000"), "0001011");
  EXPECT_EQ(encoded_text("plotkin(parity(3, q=3), repetition(3, q=3))", "1 1 2"), "1 1 1 0 0 0");
  EXPECT_EQ(encoded_text("turyn(parity(3), repetition(3))", "10 01 1"), "010100001");
  EXPECT_EQ(encoded_text("bits(repetition(2, q=8))", "110"), "110110");
  EXPECT_EQ(encoded_text("permute(qr-format, '14 0-13')", "00001"), "110100010010010");
  // In reduced row echelon form.
  EXPECT_EQ(encoded_text("dual(hamming(7,4))", "100"), "1001110");
  EXPECT_EQ(encoded_text("shorten(hamming(7,4), 6)", "100"), "100111");
}

TEST(Operators, ReachTheBoundOfLargeCodes) {
  for (const auto& [spec, distance, radius] : {std::tuple{"extend(bch(255,131))", 38U, 18U},
                                               {"puncture(bch(255,131), '0 200 254')", 34U, 16U},
                                               {"puncture(rs(255,223), '251-254')", 29U, 14U},
                                               {"shorten(rs(255,223), '0-99')", 33U, 16U},
                                               {"plotkin(bch(255,215), bch(255,179))", 21U, 10U},
                                               {"extend(bch(255,131), correct=3)", 38U, 3U},
                                               {"justesen(5,11)", 42U, 20U}}) {
    const NamedCodec named = codec(spec);
    const CodeInfo& code = named.codec->info();
    EXPECT_EQ(std::pair(code.distance, code.corrects), std::pair(distance, radius)) << spec;
    const auto outcomes_at = [name = spec](std::uint32_t weight) {
      return run_frames(point(name, fmt::format("weight({})", weight)), 100).outcomes;
    };
    EXPECT_EQ(outcomes_at(radius)[Outcome::correct], 100U) << spec;
    EXPECT_EQ(outcomes_at(radius + 1)[Outcome::detected], 100U) << spec;
  }
}

TEST(Operators, KeepALoweredRadiusAtAnySize) {
  for (const auto& [spec, radius] : {std::pair{"shorten(bch(63,51, correct=0), 0)", 0U},
                                     {"shorten(bch(255,215, correct=1), 0)", 1U},
                                     {"shorten(bch(63,51, correct=0), 0, correct=2)", 2U},
                                     {"puncture(crc(40, crc16-ibm), '0 1')", 0U},
                                     {"plotkin(parity(15), bch(15,5, correct=0))", 0U}}) {
    EXPECT_EQ(codec(spec).codec->info().corrects, radius) << spec;
    EXPECT_EQ(codec(codec(spec).spec).codec->info().corrects, radius) << spec;
  }
  EXPECT_THAT(notes_of("shorten(fire(3, 0xB), 0)"), HasSubstr("not as on its own"));
  EXPECT_EQ(notes_of("shorten(golay(23,12), 0)"), "");
}

// Both are ML decoders of one code.
TEST(Operators, PassLlrsToASoftDecoder) {
  for (const auto& [derived, direct] :
       {std::pair{"shorten(hamming(15,11, decoder=ml), '0-3')", "hamming(11,7, decoder=ml)"},
        {"puncture(secded(8,4, decoder=ml), 7)", "hamming(7,4, decoder=ml)"},
        {"extend(hamming(7,4), decoder=ml)", "secded(8,4, decoder=ml)"}}) {
    const auto errors_of = [](const char* spec) {
      return run_frames(point(spec, "awgn(ebn0=2)", Method::full), 4000).frame_errors();
    };
    EXPECT_GT(errors_of(direct), 100U);
    EXPECT_EQ(errors_of(derived), errors_of(direct)) << derived;
  }
  EXPECT_THAT(notes_of("extend(hamming(7,4, decoder=ml))"), HasSubstr("hard decisions"));
}

TEST(Operators, TakeAPlugin) {
  EXPECT_TRUE(script_succeeds(R"sh(
    export FECSIM_PLUGIN_PATH=$built/libtriple.so
    for spec in 'extend(triple(4))' 'dual(triple(4))' 'shorten(triple(30), "0 89")' 'puncture(triple(30), 2)' \
        'interleave(plotkin(triple(30), repetition(90)), 2)'; do
      fecsim verify "$spec" --weight 1
    done
    fecsim info 'extend(triple(30))' | grep 'detects  *2')sh"));
}

TEST(Operators, NameWhatIsWrong) {
  for (const auto& [spec, cause] : {std::pair{"puncture(hamming(7,4), '3 5 6')", "k would fall"},
                                    {"puncture(hamming(7,4), '7')", "from 0 to 6"},
                                    {"shorten(hamming(7,4), '1 1')", "comes twice"},
                                    {"shorten(hamming(7,4), '0-3')", "only the zero word"},
                                    {"permute(hamming(7,4), '0 1')", "needs all 7"},
                                    {"puncture(reg-ldpc(wc=2, wr=3), '0 1 3')", "cannot recover"},
                                    {"dual(uncoded(4))", "no message"},
                                    {"dual(bch(255,131))", "too large"},
                                    {"turyn(bch(63,36), bch(63,30))", "too large"},
                                    {"extend(luhn(5))", "not a linear code"},
                                    {"plotkin(parity(4), parity(5))", "same length"},
                                    {"plotkin(rs(7,3), rs(7,5, poly=0xD))", "same field"},
                                    {"bits(golay(11,6))", "3 values"},
                                    {"extend(golay(11,6), decoder=ml)", "needs a binary code"},
                                    {"extend(hamming(7,4), correct=2)", "at most t = 1"}}) {
    EXPECT_THAT(refusal(spec), HasSubstr(cause)) << spec;
  }
  EXPECT_EQ(refusal("dual(bch(255,131), decoder=osd)"), "accepted");
  EXPECT_EQ(codec("shorten(bch(63,45), '9,8 0-7')").spec, "shorten(bch(63,45), \"0-9\")");
}

}  // namespace
}  // namespace fecsim::test
