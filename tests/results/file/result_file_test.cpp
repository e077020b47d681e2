#include "fecsim/results/file/result_file.hpp"

#include <filesystem>

#include <nlohmann/json.hpp>
#include "fecsim/core/methods/stratified.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/results/curves.hpp"
#include "fecsim/results/tables/formats.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

ResultFile sample_results() {
  ResultFile results{"n\u00E4me", {}, {current_provenance("text", "fecsim run", 3, registry())}};
  for (const char* channel :
       {"bsc(0.05)", "z(0.1)", "bsc(0.01)", "bec(0.1)", "burst(3)", "burst(4)"}) {
    const Point where = point("secded(39,32)", channel);
    results.records.push_back(start_record(where, registry()));
    results.records.back().progress = simulate(where, {.max_frames = 2000}, workers());
  }
  for (const char* channel : {"bsc(0.01)", "bec(0.01)"}) {
    const Point where = point("interleave(rs(7,3), 2)", channel, Method::stratified);
    results.records.push_back(start_record(where, registry()));
    results.records.back().progress = Stratifier(workers()).measure(where, {.frame_errors = 9});
  }
  return results;
}

TEST(ResultFile, KeepsEverything) {
  const Scratch scratch;
  const ResultFile written = sample_results();
  write_file("a.h5", to_result_image(written));
  const ResultFile read = read_results("a.h5");
  EXPECT_EQ(read.name, written.name);
  EXPECT_EQ(read.runs, written.runs);
  ASSERT_EQ(read.records.size(), written.records.size());
  for (std::size_t i = 0; i < read.records.size(); ++i) {
    const Record& record = read.records[i];
    EXPECT_EQ(format_row(to_row(record), Format::json),
              format_row(to_row(written.records[i]), Format::json));
    EXPECT_EQ(record.tally(), written.records[i].tally());
    EXPECT_EQ(record.progress.strata, written.records[i].progress.strata);
    EXPECT_EQ(record.coordinates, written.records[i].coordinates);
    EXPECT_EQ(record.revision, written.records[i].revision);
    EXPECT_EQ(record.uncoded_fer, written.records[i].uncoded_fer);
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator("."), {}), 1);
}

// version-1.h5 and what `show` printed of it must never change. It has sampled, stratified, merged,
// composed and soft points, with failed frames of each.
TEST(ResultFile, VersionOneStillOpensWhole) {
  const std::string stem = source_path("tests/results/version-1");
  const auto now =
      nlohmann::json::parse(run_program({"show", stem + ".h5", "--format=json"}).output);
  const auto then = nlohmann::json::parse(contents(stem + ".json"));
  ASSERT_EQ(now.size(), then.size());
  for (std::size_t i = 0; i < then.size(); ++i) {
    for (const auto& column : then[i].items()) {
      const nlohmann::json& value = now[i].at(column.key());
      if (column.value().is_number_float()) {
        EXPECT_NEAR(value, column.value(), 1e-9 * column.value().get<double>()) << column.key();
      } else {
        EXPECT_EQ(value, column.value()) << column.key();
      }
    }
  }
  const ProcessResult replay = run_program({"replay", stem + ".h5"});
  EXPECT_THAT(replay.output, AllOf(HasSubstr("wifi-ldpc"), HasSubstr("miscorrected")))
      << replay.errors;
  EXPECT_THAT(replay.errors, Not(HasSubstr("otherwise")));
}

TEST(ResultFile, PointsFormCurves) {
  const std::vector<Curve> curves = find_curves(sample_results().records);
  ASSERT_EQ(curves.size(), 6U);
  EXPECT_THAT(curves[0].points, ElementsAre(0, 2));
  EXPECT_EQ(curves[3].channel, "burst(density=0.5)");
  EXPECT_EQ(curves[3].axis.name, "length");
}

TEST(ResultFile, WhatIsNotSoundIsRefused) {
  const Scratch scratch;
  write_file("a.h5", to_result_image(sample_results()));
  const std::string bytes = contents("a.h5");
  write_file("cut.h5", bytes.substr(0, bytes.size() / 2));
  write_file("text.h5", "codec,channel\n");
  write_file("newer.h5", bytes);
  write_file("edited.h5", bytes);
  const ProcessResult python = run_python(R"(
import h5py
h5py.File("foreign.h5", "w")["x"] = [1]
h5py.File("newer.h5", "a").attrs["format_version"] = 99
h5py.File("edited.h5", "a")["curves/0/detected"][0] += 1
)");
  ASSERT_EQ(python.status, 0) << python.errors;
  for (const auto& fault :
       std::map<std::string, std::string>{{"cut.h5", "truncated"},
                                          {"text.h5", "not an HDF5 file"},
                                          {"foreign.h5", "not a fecsim result file"},
                                          {"newer.h5", "format version 99"},
                                          {"edited.h5", "damaged"},
                                          {"absent.h5", "cannot read"}}) {
    EXPECT_THAT(refusal([&] { read_results(fault.first); }),
                AllOf(HasSubstr(fault.first), HasSubstr(fault.second)));
  }
}

TEST(Rows, TextStaysTextInCsv) {
  EXPECT_EQ(format_rows({{{"a", std::string("=1+1")}, {"b", std::string("x,\"y\"")}, {"c", -1.5}}},
                        Format::csv),
            "a,b,c\n'=1+1,\"x,\"\"y\"\"\",-1.5\n");
}

TEST(Rows, MissingCellsStayEmpty) {
  EXPECT_EQ(
      format_rows({{count_cell("a", 1)}, {count_cell("a", 2), count_cell("b", 3)}}, Format::csv),
      "a,b\n1,\n2,3\n");
}

TEST(ResultFile, ADamagedHeapOfTextIsRefused) {
  const std::string image = contents(source_path("tests/results/version-2.h5"));
  // The size of the heap, the number of its first text, and the size of that.
  for (const auto& [offset, byte] : {std::pair{11, '\x7F'}, {16, '\0'}, {25, '\x7F'}}) {
    std::string damaged = image;
    damaged.at(image.find("GCOL") + offset) = byte;
    EXPECT_THAT(refusal([&] { parse_result_image(damaged); }), HasSubstr("truncated or damaged"))
        << offset;
  }
}

}  // namespace
}  // namespace fecsim::test
