#include <fmt/format.h>

#include <set>

#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/core/words/word_conversions.hpp"
#include "support/support.hpp"

// modified-bch, reg-ldpc and block-ldpc.
namespace fecsim::test {
namespace {

void prove(const std::string& spec, std::uint32_t corrected, std::uint32_t detected = 0) {
  SCOPED_TRACE(spec);
  const NamedCodec named = codec(spec);
  for (std::uint32_t weight = 0; weight <= std::max(corrected, detected); ++weight) {
    const OutcomeCounts counts = exhaust(named, weight);
    EXPECT_EQ(counts[weight <= corrected ? Outcome::correct : Outcome::detected], counts.total())
        << weight;
  }
}

/// The valid ones of the four variants at t = 2.
std::vector<std::string> variants(unsigned m, unsigned wr) {
  std::vector<std::string> specs;
  for (const std::string inner : {"modified", "bch"}) {
    for (const char* detection : {"identity", "bch"}) {
      if (inner == "bch" && m % 2 == 0) continue;
      specs.push_back(
          fmt::format("block-ldpc(m={}, wr={}, inner={}, detection={})", m, wr, inner, detection));
    }
  }
  return specs;
}

std::size_t rank_of(const SparseWords& rows, std::uint32_t n) {
  Words dense = to_dense(rows, n);
  return row_reduce(dense).size();
}

void expect_h_fits_g(const std::string& spec) {
  SCOPED_TRACE(spec);
  const NamedCodec named = codec(spec);
  const CodeInfo& code = named.codec->info();
  const SparseWords h = check_matrix(*named.codec).value();
  EXPECT_EQ(rank_of(h, code.frame_bits()), code.frame_bits() - code.message_bits());
  const Words checks = to_dense(h, code.frame_bits());
  const Words generator = to_dense(generator_matrix(*named.codec).value(), code.frame_bits());
  for (std::size_t i = 0; i < generator.size(); ++i) {
    for (std::size_t j = 0; j < checks.size(); ++j)
      ASSERT_EQ(dot_product(generator[i], checks[j]), 0);
  }
}

TEST(ModifiedBch, IsProvedInSmallFields) {
  for (unsigned m = 4; m <= 7; ++m) prove(fmt::format("modified-bch(m={})", m), 2, 3);
  prove("modified-bch(m=8, n=81)", 2, 3);
}

TEST(ModifiedBch, SlowProofInLargeFields) {
  for (unsigned m = 8; m <= 12; ++m) prove(fmt::format("modified-bch(m={})", m), 2, m <= 9 ? 3 : 2);
}

TEST(RegLdpc, TheMatrixIsAsDefined) {
  for (const auto& [wc, wr, n, num_rows] : {std::array{1U, 5U, 5U, 1U},
                                            {2U, 3U, 6U, 4U},
                                            {3U, 4U, 20U, 15U},
                                            {5U, 4U, 56U, 70U},
                                            {4U, 7U, 210U, 120U}}) {
    const std::string spec = fmt::format("reg-ldpc(wc={}, wr={})", wc, wr);
    SCOPED_TRACE(spec);
    const NamedCodec named = codec(spec);
    const SparseWords rows = named.codec->check_matrix().value();
    ASSERT_EQ(named.codec->info().n, n);
    ASSERT_EQ(rows.size(), num_rows);
    const SparseWords columns = transpose(rows, n);
    for (std::size_t i = 0; i < n; ++i) EXPECT_EQ(columns[i].size(), wc);
    std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;  // a pair in two rows is a 4-cycle
    for (std::size_t i = 0; i < num_rows; ++i) {
      EXPECT_EQ(rows[i].size(), wr);
      for (const SparseSymbol a : rows[i]) {
        for (const SparseSymbol b : rows[i])
          EXPECT_TRUE(a == b || pairs.emplace(a.position, b.position).second);
      }
    }
    expect_h_fits_g(spec);
    EXPECT_EQ(count_generator_ones(*named.codec), named.codec->info().k * (wc + 1));
  }
}

TEST(RegLdpc, MajorityLogicCorrectsHalfTheColumnWeight) {
  prove("reg-ldpc(wc=2, wr=9)", 1);
  prove("reg-ldpc(wc=5, wr=4)", 2);
  prove("reg-ldpc(wc=6, wr=4)", 3);
  EXPECT_EQ(weight_distribution(*codec("reg-ldpc(wc=5, wr=4)").codec, 56)->minimum_distance(), 6U);
}

TEST(BlockLdpc, CorrectsAllDoublesInSmallFields) {
  for (unsigned m = 3; m <= 5; ++m) {
    for (const unsigned wr : {2, 3, 6}) {
      for (const std::string& spec : variants(m, wr)) prove(spec, 2);
    }
  }
  prove("block-ldpc(m=4, k=100, inner=modified)", 2, 3);
  prove("block-ldpc(m=3, wr=5, detection=bch, parity=true)", 2, 3);
}

// Their syndromes take more than two limbs, or are held sparsely.
TEST(BlockLdpc, LongCodesKeepTheirGuarantees) {
  for (const char* spec :
       {"m=3, wr=12", "m=3, wr=21", "m=3, wr=23", "m=5, k=4071", "m=4, wr=17, inner=modified",
        "m=5, wr=13, detection=bch, parity=true", "m=5, wr=26, detection=bch, parity=true",
        "m=3, wr=7, t=3", "m=3, wr=11, t=3"}) {
    const std::string full = fmt::format("block-ldpc({})", spec);
    const std::uint32_t t = codec(full).codec->info().corrects;
    for (std::uint32_t weight = 1; weight <= t + 1; ++weight) {
      const Tally tally = run_frames(point(full, fmt::format("weight({})", weight)), 50'000);
      EXPECT_EQ(tally.outcomes[weight <= t ? Outcome::correct : Outcome::detected], 50'000U)
          << spec << ", weight " << weight;
    }
  }
}

TEST(BlockLdpc, SlowProofOfDoublesInLargeFields) {
  for (unsigned m = 6; m <= 8; ++m) {
    for (const unsigned wr : {1, 2, 3, 5}) {
      for (const std::string& spec : variants(m, wr)) prove(spec, 2);
    }
  }
}

TEST(BlockLdpc, SlowProofOfTriples) {
  for (const auto& [m, wr] : {std::pair{3, 7}, {4, 4}, {5, 3}, {6, 2}, {7, 2}, {8, 1}}) {
    for (const std::string& spec : variants(m, wr)) {
      if (spec.ends_with("identity)")) prove(spec, 2, 3);
    }
  }
  for (const auto& [m, wr] : {std::pair{3, 2}, {3, 4}, {5, 2}, {5, 3}, {7, 1}}) {
    for (const char* detection : {"identity", "bch"}) {
      prove(fmt::format("block-ldpc(m={}, wr={}, detection={}, t=3)", m, wr, detection), 3);
    }
  }
}

// The oracle is a table of every syndrome within the radius, made from the exported H alone.
TEST(BlockLdpc, DecodesLikeASyndromeTable) {
  for (const char* spec :
       {"block-ldpc(m=3, wr=5, detection=bch)", "block-ldpc(m=4, k=70, inner=modified)",
        "block-ldpc(m=3, k=20, t=3)", "block-ldpc(m=3, wr=3, detection=bch, t=3)"}) {
    SCOPED_TRACE(spec);
    const NamedCodec named = codec(spec);
    const CodeInfo& code = named.codec->info();
    const SparseWords columns = transpose(named.codec->check_matrix().value(), code.n);
    const auto syndrome_of = [&](ConstWord word) {
      std::uint64_t syndrome = 0;
      for_each_one(word, [&](std::uint32_t bit) {
        for (const SparseSymbol row : columns[bit]) syndrome ^= std::uint64_t{1} << row.position;
      });
      return syndrome;
    };
    std::map<std::uint64_t, Words> table{{0, Words(1, code.n)}};
    for (std::uint32_t weight = 0; weight < code.corrects; ++weight) {
      for (auto [syndrome, errors] : std::map(table)) {
        for (std::uint32_t bit = 0; bit < code.n; ++bit) {
          errors[0].add(bit, 1);
          table.emplace(syndrome_of(errors[0]), errors);
          errors[0].add(bit, 1);
        }
      }
    }
    Random random(1);
    Words words = encode(*named.codec, random_words(random, 20'000, code.k));
    Words unused(1, code.n);
    for (std::size_t i = 0; i < words.size(); ++i) damage(random, words[i], unused[0], i % 9);
    const WordBatch decoded = decode(*named.codec, words);
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto entry = table.find(syndrome_of(words[i]));
      ASSERT_EQ(decoded.verdicts.statuses[i] == Status::failed, entry == table.end());
      if (entry != table.end()) add_word(entry->second[0], words[i]);
    }
    EXPECT_EQ(decoded.words, words);
  }
}

TEST(BlockLdpc, IsSizedByK) {
  EXPECT_EQ(codec("block-ldpc(m=5, k=1003)").codec->info().n, 1003U + 81);
  EXPECT_EQ(codec("block-ldpc(m=5, k=1003, detection=bch)").codec->info().n, 1003U + 57);
  EXPECT_EQ(codec("block-ldpc(m=5, k=1035, parity=true)").spec,
            "block-ldpc(m=5, wr=8, inner=bch, detection=identity)");
}

TEST(BlockLdpc, WorksAtAHundredThousandBits) {
  for (const char* spec :
       {"block-ldpc(m=3, k=100000)", "block-ldpc(m=7, k=100000, detection=bch)"}) {
    EXPECT_EQ(run_frames(point(spec, "weight(2)", Method::full), 20).frame_errors(), 0U) << spec;
  }
}

TEST(BlockLdpc, RefusalsShowTheWayOut) {
  EXPECT_THAT(refusal("block-ldpc(m=4, wr=3)"),
              AllOf(HasSubstr("repeats within a block"), HasSubstr("inner=modified")));
  EXPECT_THAT(refusal("block-ldpc(m=4, wr=3, t=3)"), HasSubstr("odd m"));
  EXPECT_THAT(refusal("block-ldpc(m=5, wr=3, t=3, inner=modified)"), HasSubstr("t=2"));
  EXPECT_THAT(refusal("block-ldpc(m=5)"), HasSubstr("wr or k"));
  EXPECT_THAT(refusal("block-ldpc(m=15, wr=900)"), HasSubstr("limit"));
}

TEST(Matrices, EveryKindOfHFitsItsG) {
  for (const char* spec :
       {"bch(31,16)", "secded(22,16, layout=hsiao)", "modified-bch(n=40)", "rs(7,3)",
        "block-ldpc(m=3, wr=5, detection=bch)", "block-ldpc(m=4, k=99, inner=modified)",
        "block-ldpc(m=3, wr=4, t=3)", "interleave(hamming(7,4), 3)"}) {
    expect_h_fits_g(spec);
  }
}

// The codewords of a weight are the undetected patterns of that weight.
TEST(Matrices, WeightDistributionsMatchTheReference) {
  int compared = 0;
  for (const CsvRow& row : reference("outcomes.csv")) {
    const std::uint32_t weight = std::stoi(row.at("weight"));
    const auto distribution = weight_distribution(*codec(row.at("codec")).codec, weight);
    if (!distribution) continue;
    EXPECT_EQ(distribution->counts.at(weight), row.at("undetected")) << row.at("codec") << weight;
    ++compared;
  }
  EXPECT_GE(compared, 60);
}

}  // namespace
}  // namespace fecsim::test
