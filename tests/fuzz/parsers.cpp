#include "fuzz/parsers.hpp"

#include <cmath>
#include <stdexcept>

#include "fecsim/channels/modulation/decision_errors.hpp"
#include "fecsim/codecs/algebra/bit_matrix.hpp"
#include "fecsim/codecs/general_linear/linear_code.hpp"
#include "fecsim/codecs/general_linear/symbol_rows.hpp"
#include "fecsim/codecs/ldpc/ldpc_codec.hpp"
#include "fecsim/codecs/matrices/matrix_file.hpp"
#include "fecsim/codecs/polar/designs.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/spec/permutation.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/core/words/word_conversions.hpp"
#include "fecsim/core/words/word_text.hpp"
#include "fecsim/experiments/cluster/slurm/job_list.hpp"
#include "fecsim/experiments/plan.hpp"
#include "fecsim/experiments/simulator.hpp"
#include "fecsim/results/check/references.hpp"
#include "fecsim/results/file/hdf5.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim::test {
namespace {

using namespace std::string_view_literals;

const Registry& builtin() {
  static const Registry registry = builtin_registry();
  return registry;
}

const std::vector<Record>& some_records() {
  static const std::vector<Record> records = [] {
    std::vector<Record> made;
    for (const char* channel : {"bsc(0.01)", "awgn(ebn0=4)"}) {
      const Point where =
          make_point(builtin(), builtin().make_codec("bch(15,7)"), parse_spec(channel), {}, 1);
      Workers workers(1);
      made.push_back(start_record(where, builtin()));
      made.back().progress = simulate(where, {.max_frames = 9999}, workers);
    }
    return made;
  }();
  return records;
}

/// Text that we wrote must read back; a refusal of it is a fault too.
void require_round_trip(const std::function<bool()>& reads_back) {
  try {
    if (reads_back()) return;
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
  throw std::logic_error("it does not read back as it was");
}

void read_spec(const std::string& text) {
  const Spec spec = parse_spec(text);
  require_round_trip([&] { return parse_spec(to_string(spec)) == spec; });
  const Spec single = expand_sweeps(spec).back();
  if (text.find('/') != std::string::npos) return;  // it could name any file of the machine
  try {
    const std::string canonical = builtin().make_codec(single).spec;
    require_round_trip([&] { return builtin().make_codec(canonical).spec == canonical; });
  } catch (const InputError&) {
    const std::string canonical = builtin().make_channel(single, {63}).spec;
    require_round_trip([&] { return builtin().make_channel(canonical, {63}).spec == canonical; });
  }
}

std::vector<std::string> spec_samples() {
  std::vector<std::string> samples{"bsc(p=log(1e-1, 1e-6, 3))",
                                   "awgn(ebn0=[-1:0.5:2, '7'])",
                                   "crc(9, x^4+x+1, width=4)",
                                   "crc(9, 0xA001, notation=reversed)",
                                   "cyclic(11, 'x^5+2x^3+x^2-x+2', q=3)",
                                   "linear('1 0 7; 0 1 -2', q=11)",
                                   "conv(poly2trellis(3, [7 5]), 9)",
                                   "conv('1+D+D2, 1+D2', reversed=true)"};
  for (const auto* declarations : {&builtin().codecs(), &builtin().channels()}) {
    for (const Declaration& declared : *declarations) {
      if (!declared.examples.empty()) samples.push_back(declared.examples[0]);
    }
  }
  return samples;
}

void read_experiment(const std::string& bytes) {
  const std::string text = to_toml(parse_experiment(decode_text(bytes), "e.toml"));
  if (text.find("= []") != std::string::npos) return;  // flags would have to fill it in
  require_round_trip([&] { return to_toml(parse_experiment(text, "e.toml")) == text; });
}

void read_word(const std::string& bytes) {
  const unsigned symbol_bits = bytes.find(' ') == std::string::npos ? 1 : 9;
  const auto read = [&](const std::string& text) {
    Words word(1, 5, symbol_bits);
    Words erased(1, 5);
    parse_word(text, word[0], erased[0]);
    return to_text(word[0], erased[0]);
  };
  const std::string text = read(decode_text(bytes));
  require_round_trip([&] { return read(text) == text; });
}

/// A matrix that loads must encode to words that satisfy it.
void use_matrix(MatrixFile matrix) {
  if (matrix.columns.size() > 2000 || matrix.num_rows > 2000) return;
  const SparseWords columns = matrix.columns;
  const bool is_punctured = matrix.num_punctured > 0;
  Words syndrome(1, matrix.num_rows);
  const auto code =
      make_matrix_ldpc(std::make_shared<SparseCode>(std::move(matrix)), {.iterations = 2});
  Words message(1, code->info().k);
  Random(1).fill(message.limbs());
  message.clear_padding();
  WordBatch batch;
  batch.words.reset(1, code->info().n);
  code->encode(message, batch.words);
  for_each_one(batch.words[0], [&](std::uint32_t bit) {
    for (const SparseSymbol check : columns[bit]) syndrome[0].add(check.position, 1);
  });
  if (!is_punctured && first_one(syndrome[0]) != syndrome[0].size())
    throw std::logic_error("not a codeword");
  batch.verdicts.reset(1);
  code->make_decoder()->decode(batch);
}

std::function<void(const std::string&)> reading_matrix(const MatrixOptions& options) {
  return [options](const std::string& bytes) { use_matrix(parse_matrix_file(bytes, "", options)); };
}

std::string npy_sample(const std::string& type, const std::string& shape, std::string_view data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }\n";
  return std::string("\x93NUMPY\1\0"sv) + static_cast<char>(header.size()) + '\0' + header +
         std::string(data);
}

void read_rows(const std::string& bytes) {
  const MatrixFile rows = parse_bit_rows(decode_text(bytes));
  LinearForms::from_generator(
      to_dense(transpose(rows.columns, rows.num_rows), rows.columns.size()));
}

void read_csv(const std::string& bytes) {
  if (bytes.find('/') == std::string::npos)
    pair_with_csv(some_records(), decode_text(bytes), builtin());
}

void read_trace(const std::string& bytes) {
  pair_with_trace(some_records(), decode_text(bytes));
}

std::string stored_results(const std::string& name) {
  return read_file(FECSIM_SOURCE_DIR "/tests/results/" + name, 1 << 20);
}

void read_result_file(const std::string& bytes) {
  const ResultFile results = parse_result_image(bytes);
  for (const Record& record : results.records) to_row(record);
  format_records(results.records);
}

/// HDF5's checksums refuse nearly every changed byte, so this reaches the checks behind them. The
/// text names a table, one of its columns of numbers, a row, and the value that is put there.
void read_changed_result_file(const std::string& text) {
  static const std::string image = stored_results("version-2.h5");
  const std::vector<std::string_view> words = split_words(text, " /");
  if (words.size() < 4) throw InputError("too few words");
  const std::span<const std::string_view> path = std::span(words).first(words.size() - 3);
  const std::string column(words[path.size()]);
  const hdf5::Group old = hdf5::Group::open_file(image);
  std::vector<hdf5::Group> tables;
  for (const std::string_view name : path)
    tables.push_back((tables.empty() ? old : tables.back()).group(std::string(name)));
  std::vector<Row> rows;
  for (const double value : tables.back().read<double>(column)) rows.push_back({{column, value}});
  const std::uint64_t row = parse_count(words[path.size() + 1]).value_or(0);
  if (row >= rows.size()) throw InputError("no such row");
  rows[row][0].value = parse_real(words.back()).value_or(NAN);

  read_result_file(hdf5::Group::build_file([&](const hdf5::Group& file) {
    std::vector<hdf5::Group> made;
    for (const std::string_view name : path)
      made.push_back((made.empty() ? file : made.back()).create_group(std::string(name)));
    made.back().write_table(rows[0], rows);
    file.adopt_attributes(old);
    for (const std::string& name : old.names()) file.adopt(old, name, name);
  }));
}

std::vector<FuzzedParser> matrix_parsers() {
  return {
      {"alist",
       {"# H\n4 2\n2 3\n1 2 1 1\n3 2\n1 0\n2 1\n1 0\n2 0\n1 2 3\n2 4 0\n",
        "2 3 2 2 2 2 1 2 1 1 2 2 3 1 1 2 2"},
       [](const std::string& bytes) { use_matrix(parse_alist(decode_text(bytes))); }},
      {"qc",
       {"4 2 5\n0 7 -1 3\n2 1 4 -1\n\n1 1 0 1\n", "3 1 4 0 1 2"},
       [](const std::string& bytes) { use_matrix(parse_qc(decode_text(bytes))); }},
      {"rows", {"# G\n1 0 1 1 0\n0,1,0,1,1\n", ",0,1,2\n0,1.0,0.0,True\n"}, read_rows},
      {"symbol-rows",
       {"# G\n1 0 -1 8\n0;1;2;3\n", "1011\n0112"},
       [](const std::string& bytes) { parse_symbol_rows(decode_text(bytes), Field::of_size(9)); }},
      {"base-graph",
       {"0+2 1 -\n2 0,1 4\n", "[[0, 1, -1],\n [2, 0, 4]]"},
       reading_matrix({.circulant = 5})},
      {"addresses", {"0 712 5\n1 300 9\n"}, reading_matrix({.length = 1440})},
      {"market",
       {"%%MatrixMarket matrix coordinate integer general\n2 3 3\n1 1 1\n2 2 1\n2 3 1\n",
        "%%MatrixMarket matrix array real symmetric\n2 2\n1\n1\n1\n"},
       reading_matrix({})},
      {"npy",
       {npy_sample("|u1", "(2, 3)", "\1\0\1\0\1\1"sv), npy_sample(">i2", "(1, 2)", "\0\1\0\1"sv)},
       reading_matrix({})},
      {"npz", {read_file(FECSIM_SOURCE_DIR "/tests/fuzz/csr.npz", 1 << 20)}, reading_matrix({})},
      {"matrix",
       {"4 2 5\n0&1 7 -1 3\n2 1 4 -1\n", "3 2\n2 2\n1 2 1\n2 2\n0\n0 1\n1\n0 1\n1 2\n"},
       reading_matrix({})}};
}

std::vector<FuzzedParser> other_parsers() {
  return {
      {"spec", spec_samples(), read_spec},
      {"experiment",
       {"name = 'a'\nseed = 3\nplugins = []\ncodecs = [\"bch(15,7)\"]\nchannels = 'bsc(0.1)'\n"
        "method = 'full'\n[stop]\nframe_errors = 1e3\nmax_seconds = 0.5 # soon\n"},
       read_experiment},
      {"word", {"01?10", "0 511 ? 0x1F 7"}, read_word},
      {"llrs",
       {"1.5 -2 0 inf 3e1", "0,5;-1;2;3;4"},
       [](const std::string& bytes) {
         Words words(2, 5);
         parse_llrs(decode_text(bytes), words[0], words[1]);
       }},
      {"constellation",
       {"I,Q\n1,1\n1,-1\n-1,1\n-1,-0.5\n", "1 0\n-3 0"},
       [](const std::string& bytes) {
         DecisionErrors(parse_constellation(decode_text(bytes))).at(1, {});
       }},
      {"interleaver",
       {"2 0 3 1", "1\n4\n\n4 3 2 1"},
       [](const std::string& bytes) { parse_permutation(decode_text(bytes), 4); }},
      {"polar-design",
       {"0 1 2 4 3 5 6 7", "4\nawgn\n0.5\n3 2 1 0"},
       [](const std::string& bytes) { parse_polar_order(decode_text(bytes), 4); }},
      {"csv",
       {"codec,channel,frames,frame_errors\n\"bch(15,7)\",bsc(p=0.01),100000,41\n",
        "A title\nCodec;Channel;Frames;Frame errors\nbch(15,7);bsc(p=0.01);1,0E+05;41\n"},
       read_csv},
      {"trace",
       {"# * Simulation ---\n#  ** Noise type (E) = EBN0\n# * Codec ---\n#  ** Type = BCH\n"
        "#  ** Info. bits (K) = 7\n#  ** Codeword size (N_cw) = 15\n#  ** Frame size (N) = 15\n"
        "# * Modem ---\n#  ** Type = BPSK\n# * Channel ---\n#  ** Type = AWGN\n"
        "# Es/N0 | Eb/N0 || FRA | BE | FE | BER | FER\n0.69 | 4.00 || 5000 | 300 | 150 | 8.5e-03 | "
        "3.0e-02\n"},
       read_trace},
      // The tests only read these: see the leak in entry.cpp.
      {"results",
       {stored_results("version-1.h5"), stored_results("version-2.h5")},
       read_result_file,
       0},
      {"result-cells",
       {"curves/0/seed 0 5", "strata/chance 9 1e-20", "weighted/splitting_sum 0 1e-9",
        "weight_bands/exponent 1 -30"},
       read_changed_result_file,
       40},
      {"stop-rule",
       {"frame_errors=100 silent=3 max_frames=1e9 max_seconds=0.5 min_fer=1e-9"},
       [](const std::string& bytes) {
         const std::string text = StopRule::from_text(bytes).to_text();
         require_round_trip([&] { return StopRule::from_text(text).to_text() == text; });
       }},
      {"jobs", {"shards 4\narray 17 0\nmerge 18\n", "17 18"}, [](const std::string& bytes) {
         slurm::JobList::parse(decode_text(bytes));
       }}};
}

}  // namespace

const std::vector<FuzzedParser>& fuzzed_parsers() {
  static const std::vector<FuzzedParser> parsers = [] {
    std::vector<FuzzedParser> all = other_parsers();
    std::ranges::move(matrix_parsers(), std::back_inserter(all));
    return all;
  }();
  return parsers;
}

}  // namespace fecsim::test
