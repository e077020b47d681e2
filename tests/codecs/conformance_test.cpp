#include "fecsim/experiments/plugins/conformance.hpp"

#include "fecsim/core/methods/methods.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::vector<std::string> all_examples() {
  std::vector<std::string> specs;
  for (const Declaration& declaration : registry().codecs()) {
    specs.insert(specs.end(), declaration.examples.begin(), declaration.examples.end());
  }
  return specs;
}

TEST(Conformance, EveryCodecHasAnExample) {
  for (const Declaration& declaration : registry().codecs()) {
    // ldpc needs a file; its own tests hold those to the same contract.
    EXPECT_EQ(declaration.examples.empty(), declaration.name == "ldpc") << declaration.name;
  }
}

using Example = testing::TestWithParam<std::string>;

TEST_P(Example, KeepsTheContract) {
  EXPECT_THAT(find_contract_faults(codec(GetParam()), registry()), testing::IsEmpty());
}

// Noise that makes the code fail often, so that a few frames tell.
TEST_P(Example, FailsAlikeUnderBothMethods) {
  const NamedCodec named = codec(GetParam());
  const CodeInfo& code = named.codec->info();
  const std::uint64_t frames = std::clamp<std::uint64_t>(2'000'000 / code.frame_bits(), 30, 4000);
  for (const std::string& channel : code.alphabet.is_bits() ? std::vector<std::string>{"bsc", "bec"}
                                                            : std::vector<std::string>{"qsc"}) {
    for (double p = 0.5 / code.frame_bits();; p = std::min(1.3 * p, 1.0)) {
      const Spec noise = parse_spec(channel + "(" + std::to_string(p + 1e-6 * (p < 1)) + ")");
      const Point where = make_point(registry(), named, noise, {}, 1);
      if (p < 1 && run_frames(where, 16).frame_errors() < 4) continue;
      const Tally fast = run_frames(where, frames);
      const Tally full = run_frames(make_point(registry(), named, noise, Method::full, 2), frames);
      for (const Outcome outcome : all_outcomes) {
        EXPECT_TRUE(are_alike(fast.outcomes[outcome], full.outcomes[outcome])) << to_string(noise);
      }
      EXPECT_TRUE(are_alike(fast.bit_errors.frames, full.bit_errors.frames)) << to_string(noise);
      break;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Conformance, Example, testing::ValuesIn(all_examples()),
                         [](const auto& spec) { return test_name(spec.param, spec.index); });

}  // namespace
}  // namespace fecsim::test
