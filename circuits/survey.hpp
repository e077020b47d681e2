#pragma once

#include "fecsim/circuits/code_circuits.hpp"
#include "fecsim/circuits/synthesis.hpp"
#include "fecsim/core/registry.hpp"
#include "fecsim/plots/circuit_chart.hpp"
#include "fecsim/results/rows.hpp"

// Many circuits through synthesis, and on to a table or a figure.
namespace fecsim {

inline constexpr std::size_t max_surveyed_circuits = 1000;

struct SurveyedCircuit {
  std::shared_ptr<const CodeCircuits> circuits;
  CircuitPart part = CircuitPart::decoder;
  /// Nothing if it makes no difference.
  std::optional<hdl::Form> form{};
  std::optional<Synthesis> result{};

  std::string description() const;
};

/// Each code of the sweeps, in each part and form. Throws InputError.
std::vector<SurveyedCircuit> plan_survey(const Registry& registry,
                                         const std::vector<std::string>& specs,
                                         const std::vector<CircuitPart>& parts,
                                         const std::vector<hdl::Form>& forms);

/// Fills in the results, and calls `on_result` for one at a time. After a failure it starts no
/// more, and throws once the others have ended. Only a lone circuit keeps its netlist.
void run_survey(std::vector<SurveyedCircuit>& survey, const Synthesizer& synthesizer,
                unsigned threads, const std::function<void(const SurveyedCircuit&)>& on_result);

/// These leave out the circuits without a result.
std::vector<Row> survey_rows(const std::vector<SurveyedCircuit>& survey);
/// Throws InputError if the whole survey needs more curves than a figure has room for.
std::vector<CircuitCurve> survey_curves(const std::vector<SurveyedCircuit>& survey);

}  // namespace fecsim
