#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "fecsim/core/engine/engine.hpp"
#include "fecsim/core/support/process.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"

namespace fecsim::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const Registry& registry();
Workers& workers();
NamedCodec codec(const std::string& spec);
Point point(const std::string& codec_spec, const std::string& channel,
            std::optional<Method> method = {}, std::uint64_t seed = 1);
Tally run_frames(const Point& where, std::uint64_t frames);
/// The outcomes of every pattern of one weight.
OutcomeCounts exhaust(const NamedCodec& named, std::uint32_t weight);

/// The message of the InputError that `step` throws, or "accepted".
std::string refusal(const std::function<void()>& step);
std::string refusal(const std::string& codec_spec);

/// What building the codec says of its assumptions, a line each.
std::string notes_of(const std::string& codec_spec);

/// Whether `count` lies within five standard deviations, plus one, of `trials` times `p`.
testing::AssertionResult is_plausible(std::uint64_t count, double trials, double p);
/// The same for two counts from equally many trials.
testing::AssertionResult are_alike(std::uint64_t a, std::uint64_t b);

/// Calls `body` once for each SIMD target that this CPU has.
void on_every_target(const std::function<void()>& body);

/// What `fecsim encode` makes of a message.
std::string encoded_text(const std::string& spec, const std::string& message);
Words encode(const Codec& code, const Words& messages);
/// Adds errors and erasures at distinct random positions.
void damage(Random& random, Word word, Word erased, std::uint32_t errors,
            std::uint32_t erasures = 0);
WordBatch decode(const Codec& code, Words words, Words erased = {});

std::vector<Llr> awgn_llrs(Random& random, const Words& sent, double esn0_decibels);
WordBatch decode_llrs(Decoder& decoder, const CodeInfo& code, std::span<const Llr> llrs,
                      std::span<Llr> soft = {});
std::vector<Llr> soft_output(const Codec& code, std::span<const Llr> llrs);

/// That the code turns one message into this word, both in hexadecimal, and decodes it at this
/// Eb/N0.
void expect_vector(const std::string& spec, const std::string& message, const std::string& word,
                   double ebn0);
/// The first bit is the top one.
Words from_hex(const std::string& digits, std::uint32_t size);

bool has_shared();
/// The cells of a file in ../shared, without its comments.
std::vector<std::vector<std::string>> shared_rows(const std::string& name);

using CsvRow = std::map<std::string, std::string>;
/// The rows of a file in tests/reference.
std::vector<CsvRow> reference(const std::string& name);
/// Text reduced to what a test's name may hold.
std::string test_name(const std::string& text, std::size_t index);

std::string source_path(const std::string& relative);

/// A folder that is the working directory for as long as this lives.
class Scratch {
 public:
  Scratch();
  ~Scratch();

 private:
  std::string before_;
  std::string path_;
};

std::string contents(const std::string& path);
ProcessResult run_program(std::vector<std::string> arguments, std::string_view input = "");
/// Runs a bash script in which `fecsim` is the program under test.
ProcessResult run_shell(const std::string& script);
/// Runs it with tracing and these helpers: `same A.h5 B.h5` compares all counts, `frames A.h5` adds
/// them up, `fails_with STATUS TEXT COMMAND...`, `await COMMAND...`, and `ranks N COMMAND...`.
/// `$built` is the folder of the test plugins.
testing::AssertionResult script_succeeds(const std::string& script);
/// Debian's own Python, which is the one that has h5py.
ProcessResult run_python(const std::string& script);

}  // namespace fecsim::test
