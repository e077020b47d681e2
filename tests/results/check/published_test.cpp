#include <filesystem>

#include "fecsim/results/check/evidence.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

using PublishedPoints = testing::TestWithParam<CsvRow>;

// Each side of each test fails a sound decoder once in 10,000 seeds at most. The bits of a bad
// frame vary by less than their mean, so over 100 frames 30% is more than three standard errors.
TEST_P(PublishedPoints, AreMet) {
  const CsvRow& row = GetParam();
  const Scratch scratch;
  std::filesystem::copy(source_path("tests/reference/wimax-576.qc"), ".");
  const Progress ours =
      simulate(point(row.at("codec"), row.at("channel")), {.frame_errors = 400}, workers());
  const ClusteredCount& bits = ours.tally.bit_errors;
  const Evidence theirs =
      Evidence::counted(std::stoull(row.at("message_errors")), std::stoull(row.at("frames")));
  const Evidence found = Evidence::counted(bits.frames, ours.tally.frames());
  EXPECT_EQ(find_difference(found, theirs, 1e-4), Difference::none);
  EXPECT_FALSE(would_miss_a_doubling(found, theirs, 1e-4));
  EXPECT_NEAR(1.0 * bits.sum / bits.frames / (std::stod(row.at("bit_errors")) / theirs.events), 1,
              0.3);
}

INSTANTIATE_TEST_SUITE_P(Reference, PublishedPoints, testing::ValuesIn(reference("published.csv")),
                         [](const auto& row) {
                           const std::string& trace = row.param.at("trace");
                           const bool is_slow = trace.find("Turbo") != std::string::npos ||
                                                trace.find("ASCL") != std::string::npos;
                           return test_name((is_slow ? "Slow " : "") + trace, row.index);
                         });

}  // namespace
}  // namespace fecsim::test
