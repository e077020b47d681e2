#include "support/support.hpp"

#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/noise/soft_kernels.hpp"
#include "fecsim/core/noise/subsets.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/simd.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/core/words/word_text.hpp"
#include "fecsim/experiments/simulator.hpp"
#include "fecsim/results/tables/csv.hpp"

namespace fecsim::test {

const Registry& registry() {
  static const Registry builtin = builtin_registry();
  return builtin;
}

Workers& workers() {
  static Workers pool;
  return pool;
}

NamedCodec codec(const std::string& spec) {
  return registry().make_codec(spec);
}

Point point(const std::string& codec_spec, const std::string& channel, std::optional<Method> method,
            std::uint64_t seed) {
  return make_point(registry(), codec(codec_spec), parse_spec(channel), method, seed);
}

Tally run_frames(const Point& where, std::uint64_t frames) {
  return simulate(where, {.max_frames = frames}, workers()).tally;
}

OutcomeCounts exhaust(const NamedCodec& named, std::uint32_t weight) {
  const PatternList list = list_patterns(named, weight);
  return run_frames(list.point, list.size).outcomes;
}

std::string refusal(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string refusal(const std::string& codec_spec) {
  return refusal([&] { codec(codec_spec); });
}

testing::AssertionResult is_plausible(std::uint64_t count, double trials, double p) {
  const double deviation = std::sqrt(trials * p * (1 - p));
  if (std::abs(count - trials * p) <= 5 * deviation + 1) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << count << " where " << trials * p << " +- " << deviation << " is due";
}

testing::AssertionResult are_alike(std::uint64_t a, std::uint64_t b) {
  return is_plausible(a, static_cast<double>(a + b), 0.5) << " (the other count is " << b << ")";
}

void on_every_target(const std::function<void()>& body) {
  for (const std::string& target : simd_targets()) {
    SCOPED_TRACE(target);
    select_simd_target(target);
    body();
  }
  select_simd_target(simd_targets().front());
}

std::string encoded_text(const std::string& spec, const std::string& message) {
  const auto code = codec(spec).codec;
  const CodeInfo& info = code->info();
  Words symbols(1, info.k, info.symbol_bits);
  Words none(2, info.n);
  parse_word(message, symbols[0], none[0], info.alphabet);
  Words word = encode(*code, symbols);
  info.transmission.invert(word);
  return to_text(word[0], none[1]);
}

Words encode(const Codec& code, const Words& messages) {
  Words words(messages.size(), code.info().n, code.info().symbol_bits);
  code.encode(messages, words);
  return words;
}

void damage(Random& random, Word word, Word erased, std::uint32_t errors, std::uint32_t erasures) {
  const std::uint32_t values = 1U << word.symbol_bits();
  SubsetSampler sampler(word.size());
  for (const std::uint32_t position : sampler.draw(random, errors + erasures)) {
    const bool erase = random.below(errors + erasures) < erasures;
    --(erase ? erasures : errors);
    erased.add(position, erase ? 1 : 0);
    word.add(position, erase ? random.below(values) : 1 + random.below(values - 1));
  }
}

WordBatch decode(const Codec& code, Words words, Words erased) {
  const CodeInfo& info = code.info();
  WordBatch batch;
  batch.verdicts.reset(words.size());
  batch.messages.reset(info.systematic ? 0 : words.size(), info.k, info.symbol_bits);
  batch.words = std::move(words);
  batch.erased = std::move(erased);
  code.make_decoder()->decode(batch);
  return batch;
}

std::vector<Llr> awgn_llrs(Random& random, const Words& sent, double esn0_decibels) {
  std::vector<Llr> llrs(sent.size() * sent[0].size());
  registry()
      .make_channel("awgn(esn0=" + std::to_string(esn0_decibels) + ")", {sent[0].size()})
      .channel->draw_llrs(random, sent, llrs);
  return llrs;
}

WordBatch decode_llrs(Decoder& decoder, const CodeInfo& code, std::span<const Llr> llrs,
                      std::span<Llr> soft) {
  const std::size_t count = llrs.size() / code.n;
  WordBatch batch{Words(count, code.n), {}, llrs, {}, Words(code.systematic ? 0 : count, code.k)};
  take_signs(llrs, batch.words);
  batch.message_llrs = soft;
  batch.verdicts.reset(count);
  decoder.decode(batch);
  return batch;
}

std::vector<Llr> soft_output(const Codec& code, std::span<const Llr> llrs) {
  std::vector<Llr> soft(llrs.size() / code.info().n * code.info().k);
  decode_llrs(*code.make_decoder(), code.info(), llrs, soft);
  return soft;
}

Words from_hex(const std::string& digits, std::uint32_t size) {
  Words word(1, size);
  for (std::uint32_t bit = 0; bit < size; ++bit)
    word[0].add(bit, std::stoi(digits.substr(bit / 4, 1), nullptr, 16) >> (3 - bit % 4) & 1);
  return word;
}

void expect_vector(const std::string& spec, const std::string& message, const std::string& word,
                   double ebn0) {
  const auto code = codec(spec).codec;
  const CodeInfo& info = code->info();
  const Words bits = from_hex(message, info.k);
  const Words sent = encode(*code, bits);
  EXPECT_TRUE(sent == from_hex(word, info.n)) << spec;
  Random random(1);
  const WordBatch batch = decode_llrs(*code->make_decoder(), info,
                                      awgn_llrs(random, sent, ebn0 + 10 * std::log10(info.rate())));
  EXPECT_TRUE(batch.words == sent && (info.systematic || batch.messages == bits)) << spec;
}

bool has_shared() {
  return std::filesystem::exists(source_path("../shared"));
}

std::vector<std::vector<std::string>> shared_rows(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  const std::string text = contents(source_path("../shared/" + name));
  for (const std::string_view line : split_lines(text)) {
    if (!line.empty() && line[0] != '#')
      rows.push_back(parse_csv(std::string(line), ',').at(0).cells);
  }
  EXPECT_FALSE(rows.empty());
  return rows;
}

std::vector<CsvRow> reference(const std::string& name) {
  const std::vector<CsvLine> lines =
      parse_csv(contents(source_path("tests/reference/" + name)), ',');
  std::vector<CsvRow> rows(lines.size() - 1);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t i = 0; i < lines[0].cells.size(); ++i) {
      rows[row][lines[0].cells[i]] = lines[row + 1].cells.at(i);
    }
  }
  return rows;
}

std::string test_name(const std::string& text, std::size_t index) {
  std::string name;
  for (const unsigned char letter : text) {
    if (std::isalnum(letter) != 0) {
      name += static_cast<char>(letter);
    } else if (!name.ends_with('_')) {
      name += '_';
    }
  }
  return name + (name.ends_with('_') ? "" : "_") + std::to_string(index);
}

std::string notes_of(const std::string& codec_spec) {
  std::string notes;
  Registry listening = registry();
  listening.on_note = [&](const std::string& note) { notes += note + '\n'; };
  listening.make_codec(codec_spec);
  return notes;
}

std::string source_path(const std::string& relative) {
  return FECSIM_SOURCE_DIR "/" + relative;
}

Scratch::Scratch()
    : before_(std::filesystem::current_path()), path_(testing::TempDir() + "fecsim-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make a folder");
  std::filesystem::current_path(path_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::current_path(before_, ignored);
  std::filesystem::remove_all(path_, ignored);
}

std::string contents(const std::string& path) {
  return read_file(path, std::size_t{1} << 30);
}

ProcessResult run_program(std::vector<std::string> arguments, std::string_view input) {
  arguments.insert(arguments.begin(), FECSIM_PROGRAM);
  return run_process(std::move(arguments), input);
}

ProcessResult run_shell(const std::string& script) {
  const std::string folder = std::filesystem::path(FECSIM_PROGRAM).parent_path();
  return run_process(
      {"bash", "-eo", "pipefail", "-c", "PATH=" + shell_words({folder}) + ":$PATH\n" + script});
}

testing::AssertionResult script_succeeds(const std::string& script) {
  const ProcessResult result = run_shell(R"sh(
    set -x
    built=)sh" + shell_words({FECSIM_PLUGIN_DIR}) +
                                         R"sh(
    counts() { fecsim show "$1" --format json | sed 's/"seconds[^,]*//' | grep '"frames"'; }
    same() { local a b; a=$(counts "$1") && b=$(counts "$2") && [[ $a == "$b" ]]; }
    frames() { local all; all=$(counts "$1") && grep -o '"frames": [0-9]*' <<< "$all" | awk '{ sum += $2 } END { printf "%.0f\n", sum }'; }
    fails_with() { local status=0; "${@:3}" 2>errors || status=$?; cat errors >&2; [[ $status == "$1" ]] && grep -q -- "$2" errors; }
    await() { for _ in {1..1200}; do "$@" && return; sleep 0.05; done; return 1; }
    has_frames() { [[ -s $1 ]] && frames "$1" | grep -v '^0$'; }
    export ASAN_OPTIONS=detect_leaks=0  # MPI libraries leak
    export UCX_MEM_EVENTS=no  # under ASan, its hook on mmap crashes even an empty MPICH program
    ranks() { mpirun.openmpi --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo -np "$@"; }
  )sh" + script);
  if (result.status == 0) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << result.errors.substr(std::max<std::size_t>(result.errors.size(), 2500) - 2500);
}

ProcessResult run_python(const std::string& script) {
  return run_process({"/usr/bin/python3", "-"}, script);
}

}  // namespace fecsim::test
