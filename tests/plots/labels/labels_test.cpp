#include <set>

#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/labels/short_specs.hpp"
#include "fecsim/plots/labels/wrapping.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

TEST(ShortSpecs, LeaveOutWhatAFamilySharesAndSaySo) {
  const ShortSpecs names =
      shorten_specs({"bch(128,64, extended=true, decoder=osd, order=2)", "hamming(7,4)",
                     "bch(128,71, extended=true, decoder=osd)"});
  EXPECT_THAT(names.labels,
              ElementsAre("bch(128,64, order=2, ...)", "hamming(7,4)", "bch(128,71,...)"));
  EXPECT_THAT(names.shared, ElementsAre("bch(128,..., extended=true, decoder=osd)"));
}

TEST(ShortSpecs, FindTheDifferenceWithinCompositions) {
  const ShortSpecs names = shorten_specs(
      {"concat(interleave(rs(255,223, poly=0x187), depth=2), conv(k=4080))",
       "concat(interleave(rs(255,223, poly=0x187), depth=4), conv(k=4080), erasures=true)"});
  EXPECT_THAT(names.labels, ElementsAre("concat(interleave(..., depth=2), ...)",
                                        "concat(interleave(..., depth=4), ..., erasures=true)"));
  EXPECT_THAT(names.shared,
              ElementsAre("concat(interleave(rs(255,223, poly=0x187), ...), conv(k=4080), ...)"));
}

TEST(ShortSpecs, KeepTheFoldersThatTellFilesApart) {
  EXPECT_THAT(shorten_specs({"ldpc(/data/codes/old/h.qc)", "ldpc(/data/codes/new/h.qc)",
                             "linear(check=/data/codes/g.txt)", "wimax-ldpc(576, rate=2/3a)"})
                  .labels,
              ElementsAre("ldpc(.../old/h.qc)", "ldpc(.../new/h.qc)", "linear(check=.../g.txt)",
                          "wimax-ldpc(576, rate=2/3a)"));
}

TEST(ShortSpecs, StayDistinctHoweverLong) {
  const std::string zeros(500, '0');
  std::vector<std::string> specs{"no ( spec", "no ( spec either"};
  for (const char* middle : {"1", "2", "1"})
    specs.push_back(join({"linear(\"1", zeros, middle, zeros, " 1\")"}, ""));
  const std::vector<std::string> labels = shorten_specs(specs).labels;
  EXPECT_EQ(std::set(labels.begin(), labels.end()).size(), 4U);
  EXPECT_EQ(labels[0], specs[0]);
  EXPECT_EQ(labels[2], labels[4]);
  EXPECT_THAT(labels[3], AllOf(testing::EndsWith(" #2"), testing::SizeIs(testing::Lt(150U))));
}

TEST(ShortSpecs, ThatFitStayWhole) {
  const std::vector<std::string> specs{"polar(256,128, crc=crc11-nr, list=2)",
                                       "polar(256,128, crc=crc11-nr, list=4)"};
  EXPECT_EQ(fit_specs(specs).labels, specs);
}

TEST(Wrapping, BreaksAtSpacesThenAtMarksAndNeverWithinALetter) {
  EXPECT_THAT(wrap_text("one two three", 7, Face::terminal), ElementsAre("one two", "three"));
  EXPECT_THAT(wrap_text("ldpc(codes/h.qc)", 12, Face::terminal),
              ElementsAre("ldpc(codes/", "h.qc)"));
  EXPECT_THAT(wrap_text("\u00E9\u00E9\u00E9", 2, Face::terminal),
              ElementsAre("\u00E9\u00E9", "\u00E9"));
  EXPECT_THAT(wrap_text("ab", 0, Face::page), ElementsAre("a", "b"));
  EXPECT_THAT(wrap_text(" ", 9, Face::page), ElementsAre());
}

}  // namespace
}  // namespace fecsim::test
