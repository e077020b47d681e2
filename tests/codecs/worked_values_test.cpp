#include <nlohmann/json.hpp>

#include <fmt/format.h>

#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/support/text.hpp"
#include "support/support.hpp"

// Values as textbooks and standards print them.
namespace fecsim::test {
namespace {

std::string text_fact(const std::string& spec, const std::string& name) {
  const std::vector<Fact> facts = codec(spec).codec->facts();
  return std::get<std::string>(
      facts.at(std::ranges::find(facts, name, &Fact::name) - facts.begin()).value);
}

TEST(WorkedValues, OfFields) {
  EXPECT_EQ(Field::of_size(7).power_of_alpha(1), 3);
  EXPECT_EQ(Field::of_size(929).power_of_alpha(1), 3);
  EXPECT_EQ(Field::of_size(9).polynomial(), 14U);
  EXPECT_EQ(Field::of_size(25).polynomial(), 32U);
  EXPECT_EQ(Field::of_size(27).polynomial(), 34U);
  EXPECT_EQ(text_fact("pdf417(5, 1)", "generator_polynomial"), "1 809 723 568 522");
  EXPECT_EQ(text_fact("goppa(4,2)", "goppa_polynomial"), "1 1 8");
}

TEST(WorkedValues, OfEncoders) {
  for (const auto& [spec, message, word] : std::vector<std::array<std::string, 3>>{
           {"hamming(13,10, q=3)", "1 2 0 0 0 0 0 0 0 1", "1 2 0 0 0 0 0 0 0 1 2 1 2"},
           {"rs(7,3, q=929)", "3 2 1", "3 2 1 382 191 487 474"},
           {"grs(5,3, q=5)", "1 2 3", "3 1 1 3 2"},
           {"golay(11,6)", "000001", "0 0 0 0 0 1 0 2 1 2 2"},
           {"golay(12,6)", "000001", "0 0 0 0 0 1 0 2 1 2 2 1"},
           {"parity(4, q=5)", "1 2 3", "1 2 3 4"},
           {"repetition(3, q=7)", "5", "5 5 5"},
           {"goppa(3,2)", "10", "11010101"},
           {"goppa(3,2, g='1 1 1')", "01", "00111111"},
           {"justesen(2,2)", "1011", "100111010000"},
           {"qr-format", "00001", "101000100100101"},
           {"qr-version", "000111", "000111110010010100"},
           {"gps-lnav", fmt::format("{:026b}", 0x18B0000), fmt::format("{:032b}", 0x5D3FFFC4)},
           {"isbn10", "0-306-40615", "0 3 0 6 4 0 6 1 5 2"},
           {"ean13", "978030640615", "9 7 8 0 3 0 6 4 0 6 1 5 7"},
           {"luhn(11)", "7992739871", "7 9 9 2 7 3 9 8 7 1 3"},
           {"mod97(24)", "3704004405320130001314",
            "3 7 0 4 0 0 4 4 0 5 3 2 0 1 3 0 0 0 1 3 1 4 8 9"},
           {"mod9(13)", "241234567890", "2 4 1 2 3 4 5 6 7 8 9 0 2"},
           {"internet-checksum(4)", "1 61955 62709 63223", "1 61955 62709 63223 8717"}}) {
    EXPECT_EQ(encoded_text(spec, message), word) << spec;
  }
  std::string speech(456, '0');
  for (const int one : {182, 183, 184, 186, 188, 194, 195}) speech.at(one) = '1';
  EXPECT_EQ(encoded_text("gsm-fr", std::string(260, '0')), speech);
}

TEST(WorkedValues, OfSizes) {
  for (const auto& [spec, n, k, distance] :
       std::vector<std::tuple<std::string, unsigned, unsigned, unsigned>>{
           {"bch(n=26, t=2, q=3)", 26, 17, 5},
           {"bch(n=21, t=2, m=6, root_step=3)", 21, 12, 5},
           {"goppa(4,2)", 16, 8, 5},
           {"goppa(10,50)", 1024, 524, 0},
           {"justesen(3,2)", 42, 6, 17},
           {"lexicode(8,3)", 8, 4, 3},
           {"lexicode(17,5)", 17, 9, 5},
           {"fire(3, 0xB)", 35, 27, 4},
           {"shorten(golay(23,12), '0 1')", 21, 10, 7},
           {"turyn(secded(8,4), permute(secded(8,4), '6 5 4 3 2 1 0 7'))", 24, 12, 8},
           {"bits(rs(7,3))", 21, 9, 6},
           {"qr-version", 18, 6, 8},
           {"qr(5,Q)", 134, 62, 0},
           {"gps-toi", 52, 9, 20},
           {"gsm-fr", 456, 260, 0},
           {"gsm-control", 456, 184, 0},
           {"rs(10,4, m=4)", 10, 4, 7}}) {
    const auto code = codec(spec).codec;
    EXPECT_EQ(std::tuple(code->info().n, code->info().k, minimum_distance(*code).value_or(0)),
              std::tuple(n, k, distance))
        << spec;
  }
  for (const auto& [poly, bits] :
       {std::pair{"0x43", 6U}, {"0x12D", 8U}, {"0x409", 10U}, {"0x1069", 12U}})
    EXPECT_EQ(codec(fmt::format("rs(20,10, poly={})", poly)).codec->info().symbol_bits, bits);
  EXPECT_EQ(codec("conv('46321 51271 63667 70535', 20)").codec->info().distance, 35U);
  EXPECT_EQ(codec("conv('46321 51271 63667 70535 73277 76513', 20)").codec->info().distance, 56U);
}

TEST(WorkedValues, OfWeights) {
  for (const auto& [spec, terms] : std::vector<std::pair<std::string, std::map<int, int>>>{
           {"golay(11,6)", {{5, 132}, {6, 132}, {8, 330}, {9, 110}, {11, 24}}},
           {"golay(12,6)", {{6, 264}, {9, 440}, {12, 24}}},
           {"hamming(13,10, q=3)", {{3, 104}}},
           {"simplex(3)", {{4, 7}}},
           {"simplex(3, q=5)", {{25, 124}}},
           {"goppa(4,2)", {{5, 24}}},
           {"dual(golay(23,12))", {{8, 506}, {12, 1288}, {16, 253}}},
           {"plotkin(secded(8,4), repetition(8))", {{8, 30}}},
           {"gps-lnav", {{4, 1240}}},
           {"gps-toi", {{20, 51}, {24, 204}, {28, 204}, {32, 51}, {52, 1}}}}) {
    const std::vector<std::string> counts =
        weight_distribution(*codec(spec).codec, 99).value().counts;
    for (const auto& [weight, count] : terms)
      EXPECT_EQ(counts.at(weight), std::to_string(count)) << spec;
  }
}

TEST(WorkedValues, OfOutcomes) {
  for (const auto& [spec, weight, counts] :
       std::vector<std::tuple<std::string, unsigned, OutcomeCounts>>{
           {"golay(11,6)", 3, {{0, 0, 1320, 0}}},
           {"golay(12,6)", 3, {{0, 1760, 0, 0}}},
           {"simplex(3)", 3, {{0, 7, 28, 0}}},
           {"isbn10", 2, {{0, 4050, 0, 450}}},
           {"golay(23,12, decoder=trapping)", 2, {{230, 23, 0, 0}}},
           {"golay(23,12, decoder=trapping)", 3, {{1035, 736, 0, 0}}}}) {
    EXPECT_EQ(exhaust(codec(spec), weight), counts) << spec;
  }
  const PatternList bursts = list_bursts(codec("fire(3, 0xB)"), 4);
  EXPECT_EQ(run_frames(bursts.point, bursts.size).outcomes, (OutcomeCounts{{0, 98, 30, 0}}));
}

TEST(WorkedValues, OfCodesWithTwoNames) {
  for (const auto& [one, other] : {std::pair{"cyclic(11, 314, q=3)", "golay(11,6)"},
                                   {"extend(golay(11,6))", "golay(12,6)"},
                                   {"extend(golay(23,12))", "golay(24,12)"},
                                   {"puncture(golay(24,12), 23)", "golay(23,12)"},
                                   {"shorten(bch(63,45), '0-9')", "bch(53,35)"},
                                   {"dual(dual(rs(7,4, poly=0xD)))", "rs(7,4, poly=0xD)"},
                                   {"qr-format", "bch(15,5)"},
                                   {"bch(n=6, t=1, q=7)", "rs(6,4, q=7)"}}) {
    const auto code = codec(one).codec;
    Random random(1);
    const Words messages =
        random_words(random, 40, code->info().k, code->info().symbol_bits, code->info().alphabet);
    EXPECT_TRUE(encode(*code, messages) == encode(*codec(other).codec, messages)) << one;
  }
  for (const auto& [name, poly] : {std::pair{"crc5-usb", "0x25"},
                                   {"crc5-bluetooth", "0x35"},
                                   {"crc7", "0x89"},
                                   {"crc8-sae-j1850", "0x11D"},
                                   {"crc8-bluetooth", "0x1A7"}})
    EXPECT_EQ(codec(fmt::format("crc(8, {})", name)).spec, fmt::format("crc(k=8, poly={})", poly));
}

TEST(WorkedValues, OfBoundsAndCosets) {
  const auto facts_of = [](const char* spec) {
    return nlohmann::json::parse(run_program({"info", spec, "--format", "json"}).output);
  };
  const auto bounds = [](int singleton, int hamming, int plotkin, int griesmer, int gilbert) {
    return nlohmann::json{{"singleton", singleton},
                          {"hamming", hamming},
                          {"plotkin", plotkin},
                          {"griesmer", griesmer},
                          {"gilbert_varshamov", gilbert}};
  };
  const auto flags_of = [](const nlohmann::json& facts) {
    return std::array<bool, 3>{facts.at("perfect"), facts.at("mds"), facts.at("self_dual")};
  };
  const nlohmann::json golay = facts_of("golay(23,12)");
  EXPECT_EQ(golay.at("bounds"), bounds(12, 8, 11, 8, 5));
  EXPECT_THAT(flags_of(golay), ElementsAre(true, false, false));
  EXPECT_EQ(facts_of("bch(63,36)").at("bounds"), bounds(28, 14, 31, 16, 8));
  const nlohmann::json extended = facts_of("golay(24,12)");
  EXPECT_EQ(extended.at("coset_leaders").dump(), "[1,24,276,2024,1771]");
  EXPECT_EQ(extended.at("covering_radius"), 4);
  EXPECT_THAT(flags_of(extended), ElementsAre(false, false, true));
  const nlohmann::json tetracode = facts_of("hamming(4,2, q=3)");
  EXPECT_EQ(tetracode.at("alphabet"), 3);
  EXPECT_THAT(flags_of(tetracode), ElementsAre(true, true, true));
  EXPECT_EQ(facts_of("golay(12,6)").at("coset_leaders").dump(), "[1,24,264,440]");
  EXPECT_FALSE(facts_of("luhn(5)").contains("bounds"));
}

}  // namespace
}  // namespace fecsim::test
