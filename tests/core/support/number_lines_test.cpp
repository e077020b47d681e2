#include "fecsim/core/support/number_lines.hpp"

#include "support/support.hpp"

namespace fecsim::test {
namespace {

TEST(NumberLines, PassOverCommentsAndFencesButNotOverErrorCells) {
  const std::vector<NumberLine> lines = read_number_lines("```csv\n1,2 # 9\n% 9\n3 // #N/A\n```\n");
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_THAT(lines[0].values, ElementsAre(1, 2));
  EXPECT_THAT(lines[1].values, ElementsAre(3));
  EXPECT_EQ(lines[1].number, 4U);
  EXPECT_THAT(refusal([] { read_number_lines("#N/A\n1"); }), HasSubstr("line 1: '#N/A'"));
  EXPECT_EQ(run_program({"encode", "parity(3)"}, "```\n10 % one\n```\n").output, "101\n");
}

}  // namespace
}  // namespace fecsim::test
