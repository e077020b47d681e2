#include <fmt/format.h>

#include "fecsim/circuits/signed_files.hpp"
#include "fecsim/circuits/survey.hpp"
#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/cores.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/experiments/simulator.hpp"

namespace fecsim::cli {
namespace {

/// A large circuit takes gigabytes.
constexpr unsigned most_default_syntheses = 4;

template <typename Choice>
std::vector<Choice> read_choices(const Invocation& invocation, const std::string& flag,
                                 const std::vector<std::string>& names) {
  std::vector<Choice> chosen;
  for (const std::size_t index : invocation.choices(flag, names))
    chosen.push_back(static_cast<Choice>(index));
  return chosen;
}

int synth(const Invocation& invocation) {
  const Format format = invocation.format();
  const unsigned threads = invocation.has("threads")
                               ? invocation.threads()
                               : std::min(available_cores(), most_default_syntheses);
  std::vector<SurveyedCircuit> survey =
      plan_survey(invocation.registry, invocation.operands,
                  read_choices<CircuitPart>(invocation, "part", part_names()),
                  read_choices<hdl::Form>(invocation, "form", form_names()));
  const FigureOutput figure(invocation.value("output"));
  if (invocation.has("output")) survey_curves(survey);  // refuses too many before the work
  const std::optional<std::string> netlist = invocation.value("netlist");
  if (netlist && survey.size() > 1)
    throw InputError(fmt::format("--netlist takes one circuit, and these are {}", survey.size()));
  if (netlist) require_untouched(*netlist);
  const Synthesizer synthesizer(invocation.value("liberty"));

  std::size_t num_done = 0;
  const auto tell = [&](const SurveyedCircuit& circuit) {
    if (survey.size() == 1 || !circuit.result) return;
    log_note(fmt::format("[{}/{}] {}: {} ns, area {}", ++num_done, survey.size(),
                         circuit.description(), circuit.result->delay_ns, circuit.result->area));
  };
  try {
    run_survey(survey, synthesizer, threads, tell);
  } catch (const std::exception&) {
    if (num_done > 0) print(format_rows(survey_rows(survey), format));
    throw;
  }
  print(format_rows(survey_rows(survey), format));
  if (const auto& result = survey[0].result; netlist && result) {
    require_untouched(*netlist);
    write_file(*netlist,
               signed_file("//", "fecsim " + version(),
                           "The cells of " + survey[0].description() + '.', result->netlist()));
  }
  if (invocation.has("output")) {
    figure.draw(circuit_chart_script(survey_curves(survey), figure.canvas()));
  }
  return done;
}

}  // namespace

Command synth_command() {
  return {"synth",
          "Measure the delay and area of circuits, through Yosys and ABC",
          "SPEC...",
          1,
          SIZE_MAX,
          {{"liberty", "FILE", "the cell library; by default osu018, from qflow-tech-osu018"},
           {"part", "PART", "decoder, the default, encoder or locator; repeatable", 0, true},
           {"form", "FORM",
            "for double errors: direct, the default, table or published; repeatable", 0, true},
           {"output", "FIG", "also draw them, as an .svg, .png or .pdf figure", 'o'},
           {"netlist", "FILE.v", "keep the cells of a single circuit"},
           format_flag(),
           {"threads", "N", "circuits at a time; by default one for each core, up to 4"}},
          {"fecsim synth 'bch(n=[31,63,127], t=2)' 'modified-bch(m=5:1:7)' -o circuits.svg"},
          synth};
}

}  // namespace fecsim::cli
