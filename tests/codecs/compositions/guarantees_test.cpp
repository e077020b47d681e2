#include <fmt/format.h>

#include <array>

#include "fecsim/codecs/bounded/matrix_code.hpp"
#include "fecsim/core/spec/permutation.hpp"
#include "fecsim/experiments/plugins/conformance.hpp"
#include "fecsim/experiments/plugins/guarantee_trials.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

/// Small codes whose decoders differ in what they promise.
constexpr std::array leaves{"uncoded(2)",
                            "parity(3)",
                            "parity(5)",
                            "repetition(2)",
                            "repetition(3)",
                            "repetition(4)",
                            "hamming(7,4)",
                            "hamming(6,3)",
                            "secded(8,4)",
                            "hamming(7,4, decoder=ml)",
                            "secded(8,4, decoder=ml)",
                            "hamming(7,4, decoder=chase)",
                            "bch(15,7)",
                            "bch(15,5, correct=1)",
                            "bch(16,7, extended=true)",
                            "rs(7,5)",
                            "rs(7,3)",
                            "rs(7,3, correct=1)",
                            "rs(6,4, m=4)",
                            "golay(24,12)",
                            "reed-muller(1,3)",
                            "reed-muller(1,4)",
                            "reed-muller(1,4, decoder=ml)",
                            "crc(4, crc8-ccitt)",
                            "conv(\"7 5\", k=4)",
                            "reg-ldpc(wc=2, wr=3)",
                            "linear(generator='10110 01011')"};

/// A spec that is accepted and small.
std::string random_composition(Random& random, int depth) {
  if (depth == 0) return leaves.at(random.below(leaves.size()));
  while (true) {
    const std::string deep = random_composition(random, depth - 1);
    const std::string other = random_composition(random, static_cast<int>(random.below(depth)));
    const std::string pair = random.below(2) == 0 ? fmt::format("{}, {}", deep, other)
                                                  : fmt::format("{}, {}", other, deep);
    const std::array specs{
        fmt::format("product({})", pair),       fmt::format("product({}, iterations=3)", pair),
        fmt::format("concat({})", pair),        fmt::format("concat({}, erasures=true)", pair),
        fmt::format("interleave({}, 2)", deep), fmt::format("forney({}, 2, 1)", deep)};
    const std::string& spec = specs.at(random.below(specs.size()));
    if (refusal(spec) == "accepted" && codec(spec).codec->info().frame_bits() <= 1000) return spec;
  }
}

/// The newer families; the last are too large for an exact distance.
constexpr std::array more_leaves{"golay(11,6)",
                                 "hamming(13,10, q=3)",
                                 "bch(n=13, t=2, q=3)",
                                 "parity(4, q=3)",
                                 "repetition(4, q=3)",
                                 "linear(check='11110 01231', q=4, correct=2)",
                                 "rs(8,4, q=9)",
                                 "grs(8,4)",
                                 "grs(8,3, q=9)",
                                 "cyclic(8, '1 1 4 1', q=9)",
                                 "bch(n=15, t=2, first_root=0)",
                                 "simplex(3)",
                                 "goppa(4,2)",
                                 "justesen(2,2)",
                                 "lexicode(8,3)",
                                 "fire(2, 0xB)",
                                 "golay(23,12, decoder=trapping)",
                                 "golay(23,12, decoder=meggitt)",
                                 "qr-format",
                                 "qr-version",
                                 "gps-lnav",
                                 "gps-toi",
                                 "isbn10",
                                 "ean13",
                                 "luhn(5)",
                                 "mod97(5)",
                                 "mod9(4)",
                                 "internet-checksum(2)",
                                 "pdf417(2,1)",
                                 "qr(1,M)",
                                 "gsm-fr",
                                 "gsm-control",
                                 "conv('7 5', 12, traceback=4)",
                                 "justesen(4,8)",
                                 "bch(63,30)",
                                 "reed-muller(3,7)",
                                 "rs(24,12, q=25)",
                                 "product(hamming(7,4), hamming(15,11))"};

std::string random_positions(Random& random, std::uint32_t n, std::uint32_t count) {
  Permutation order = random_permutation(n, random.bits());
  order.resize(std::min(count, n));
  return fmt::format("'{}'", fmt::join(order, " "));
}

/// Operators and compositions in any order.
std::string random_derivation(Random& random, int depth, std::string leaf) {
  if (depth == 0) return leaf;
  const std::string deep = random_derivation(random, depth - 1, std::move(leaf));
  const std::uint32_t n = codec(deep).codec->info().n;
  const std::string q = std::to_string(codec(deep).codec->info().symbol_values());
  while (true) {
    const std::string some = random_positions(random, n, 1 + random.below(3));
    const std::array specs{fmt::format("extend({})", deep),
                           fmt::format("puncture({}, {})", deep, some),
                           fmt::format("shorten({}, {})", deep, some),
                           fmt::format("dual({})", deep),
                           fmt::format("permute({}, {})", deep, random_positions(random, n, n)),
                           fmt::format("plotkin({}, repetition({}, q={}))", deep, n, q),
                           fmt::format("plotkin(parity({}, q={}), {})", n, q, deep),
                           fmt::format("turyn({}, repetition({}))", deep, n),
                           fmt::format("bits({})", deep),
                           fmt::format("interleave({}, 2)", deep),
                           fmt::format("product({}, parity(3, q={}))", deep, q),
                           fmt::format("concat({}, repetition(2, q={}), erasures=true)", deep, q)};
    const std::string& spec = specs.at(random.below(specs.size()));
    if (refusal(spec) != "accepted") continue;
    const CodeInfo code = codec(spec).codec->info();
    if (!code.bounded_distance || code.k > 26 ||
        cost_of_decoding(code.n, code.k, code.symbol_values(), code.corrects) < 2e4)
      return spec;
  }
}

void expect_derivations_to_keep_promises(std::uint64_t first_seed, std::uint64_t count) {
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    Random random(seed);
    const std::size_t leaf = seed % (more_leaves.size() + leaves.size());
    const NamedCodec named = codec(random_derivation(
        random, 1 + static_cast<int>(seed % 2),
        leaf < more_leaves.size() ? more_leaves.at(leaf) : leaves.at(leaf - more_leaves.size())));
    EXPECT_THAT(find_contract_faults(named, registry()), testing::IsEmpty()) << named.spec;
  }
}

TEST(Guarantees, HoldForRandomOperators) {
  expect_derivations_to_keep_promises(0, 10);
}

TEST(Guarantees, SlowHoldForOperatorsOnEveryLeaf) {
  expect_derivations_to_keep_promises(10, more_leaves.size() + leaves.size());
}

void expect_kept_promises(std::uint64_t first_seed, std::uint64_t count) {
  for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
    Random random(seed);
    const NamedCodec named = codec(random_composition(random, 1 + static_cast<int>(seed % 3)));
    EXPECT_THAT(find_broken_promises(*named.codec, promises_of(named.codec->info()), seed),
                testing::IsEmpty())
        << named.spec << " with seed " << seed;
  }
}

TEST(Guarantees, HoldForRandomCompositions) {
  expect_kept_promises(0, 12);
}

TEST(Guarantees, SlowHoldForManyMore) {
  expect_kept_promises(12, 90);
}

/// A codec that claims more than it does.
class Boaster final : public Codec {
 public:
  Boaster(const CodeInfo& claims, std::shared_ptr<const Codec> code)
      : Codec(claims), code_(std::move(code)) {}

  void encode(const Words& messages, Words& words) const override {
    code_->encode(messages, words);
  }
  std::unique_ptr<Decoder> make_decoder() const override { return code_->make_decoder(); }

 private:
  std::shared_ptr<const Codec> code_;
};

TEST(Guarantees, TheTrialsFindOneErasureTooMany) {
  const std::shared_ptr<const Codec> code =
      codec("product(hamming(7,4, decoder=ml), parity(8))").codec;
  CodeInfo claims = code->info();
  EXPECT_EQ(claims.fills, 2U);
  ++claims.fills;
  EXPECT_THAT(find_broken_promises(Boaster(claims, code), {Promise::fills}),
              ElementsAre(HasSubstr("claims fills = 3")));
}

TEST(Guarantees, VerifyTriesErasures) {
  const ProcessResult result =
      run_program({"verify", "hamming(7,4)", "--erasures", "3", "--format", "csv"});
  EXPECT_EQ(result.status, 0);
  // Seven of the 35 triples are codewords, and an erased bit has two guesses.
  EXPECT_THAT(result.output, AllOf(HasSubstr("2,84,84,0,0,0\n"), HasSubstr("3,280,")));
  EXPECT_THAT(result.errors, HasSubstr("(fills 2) holds"));
}

}  // namespace
}  // namespace fecsim::test
