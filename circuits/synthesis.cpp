#include "fecsim/circuits/synthesis.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/process.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::size_t max_liberty_bytes = std::size_t{1} << 30;

// Both tools get their files as open descriptors, so no text of the user's enters a script.
constexpr const char* yosys_script =
    "read_verilog /dev/stdin; proc -noopt; memory_map; techmap; write_blif /dev/stdout";

// Balance the AND and XOR trees, map for the least delay, limit the fanout to 4, and size the
// cells. The passes that call a SAT solver take minutes on the XOR trees of even a small code.
constexpr const char* abc_script =
    "read_lib -w {}; read_blif /dev/stdin; strash; &get -n; &b -d; &put; map; topo; buffer -p -N "
    "4; "
    "upsize; dnsize; stime; write_blif /dev/stderr";

class AbcFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void require_tool(const ProcessResult& result, const char* tool) {
  if (result.status != status_not_found) return;
  throw std::runtime_error(
      fmt::format("synth needs {}; on Debian, run: sudo apt install yosys", tool));
}

std::string last_words(const ProcessResult& result, std::string_view log) {
  constexpr int killed = 128 + 9;
  if (result.status == killed) return "it was killed, perhaps for want of memory";
  const std::vector<std::string_view> lines = split_words(trim(log), "\r\n");
  return lines.empty() ? fmt::format("status {}", result.status)
                       : printable(abbreviate(trim(lines.back()), 200));
}

std::string run_yosys(const char* script, std::string_view input) {
  ProcessResult result = run_process({"yosys", "-q", "-p", script}, input);
  require_tool(result, "yosys");
  if (result.status != 0 || result.output.empty())
    throw std::runtime_error("yosys failed: " + last_words(result, result.errors));
  return std::move(result.output);
}

/// From the line of `stime`, as in "Area = 73176.00", with colour codes around it.
std::optional<double> timing_figure(std::string_view log, std::string_view label) {
  const std::size_t line = log.rfind("WireLoad =");
  const std::size_t start = line == std::string_view::npos ? line : log.find(label, line);
  if (start == std::string_view::npos) return std::nullopt;
  const std::vector<std::string_view> words =
      split_words(log.substr(start + label.size(), 40), " \x1b");
  return words.empty() ? std::nullopt : parse_real(words[0]);
}

hdl::Module trial_circuit() {
  hdl::Module circuit("trial");
  const hdl::Expression bits = circuit.input("bits", 8);
  circuit.output("result", parity(bits) & ~equal(bits, 1));
  return circuit;
}

}  // namespace

Synthesizer::Synthesizer(const std::optional<std::string>& liberty_path) {
  if (std::error_code error; !liberty_path && !std::filesystem::exists(default_liberty, error)) {
    throw std::runtime_error(
        "synth needs a cell library; give --liberty FILE or, on Debian, run: sudo apt install "
        "qflow-tech-osu018");
  }
  const std::string path = liberty_path.value_or(default_liberty);
  liberty_ = read_file(path, max_liberty_bytes);
  try {
    synthesize(trial_circuit());
  } catch (const AbcFailure& failure) {
    throw InputError(fmt::format(
        "{}: not a Liberty library that ABC can use; it must be plain text, with delay tables, "
        "and hold a buffer, an inverter and logic gates ({})",
        path, failure.what()));
  }
}

Synthesis Synthesizer::synthesize(const hdl::Module& circuit) const {
  const ProcessResult result =
      run_process({"yosys-abc", "-s", "-q", fmt::format(abc_script, second_input_path)},
                  run_yosys(yosys_script, to_verilog(circuit)), liberty_);
  require_tool(result, "yosys-abc");
  const auto picoseconds = timing_figure(result.output, "Delay =");
  const auto area = timing_figure(result.output, "Area =");
  const auto cells = timing_figure(result.output, "Gates =");
  if (result.status != 0 || !picoseconds || !area || !cells)
    throw AbcFailure("ABC failed: " + last_words(result, result.output + '\n' + result.errors));
  if (result.output.find("cannot read \"time_unit\"") != std::string::npos &&
      liberty_.find("time_unit") != std::string::npos)
    throw AbcFailure("its time_unit must be 1ns, 100ps, 10ps or 1ps");
  if (*picoseconds <= 0 && *cells > 0) throw AbcFailure("ABC found no delay in its cells");
  return {std::round(*picoseconds) / 1000, *area, static_cast<std::uint64_t>(*cells),
          result.errors};
}

std::string Synthesis::netlist() const {
  // ABC makes up a cell for an output that is always zero, such as a check bit of a very short
  // code.
  std::string gates;
  for (const std::string_view line : split_lines(blif)) {
    gates += line.starts_with(".gate _const0_")
                 ? ".names " + std::string(line.substr(line.find('=') + 1))
                 : std::string(line);
    gates += '\n';
  }
  return run_yosys(
      "read_blif -wideports /dev/stdin; opt_clean -purge; write_verilog -noattr /dev/stdout",
      gates);
}

}  // namespace fecsim
