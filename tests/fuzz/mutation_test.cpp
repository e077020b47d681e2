#include "fuzz/parsers.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::string mutated(std::string text, Random& random) {
  constexpr std::string_view letters = "0123456789-.e,;:()[]\"'=#|? \n\xFF";
  for (std::uint64_t edits = 1 + random.below(3); edits > 0; --edits) {
    const std::size_t at = random.below(text.size() + 1);
    const std::string added =
        random.below(4) == 0 ? text.substr(random.below(text.size() + 1), random.below(9))
                             : std::string(random.below(2), letters[random.below(letters.size())]);
    text.replace(at, random.below(3), added);
  }
  return text;
}

TEST(Parsers, ReadOrRefuseSeededMutations) {
  Random random(1);
  for (const FuzzedParser& parser : fuzzed_parsers()) {
    for (const std::string& sample : parser.samples) {
      EXPECT_EQ(refusal([&] { parser.read(sample); }), "accepted") << sample;
      for (std::size_t i = 0; i < parser.num_mutations / parser.samples.size(); ++i) {
        const std::string text = mutated(sample, random);
        EXPECT_NO_THROW(refusal([&] { parser.read(text); })) << text;
      }
    }
  }
}

}  // namespace
}  // namespace fecsim::test
