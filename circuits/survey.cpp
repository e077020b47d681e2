#include "fecsim/circuits/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <thread>

#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

/// What follows the code in a label.
std::string variant_of(const SurveyedCircuit& circuit) {
  return (circuit.form ? to_string(*circuit.form) + ' ' : "") + to_string(circuit.part);
}

/// The spec without what follows from the size.
std::string series_of(const SurveyedCircuit& circuit) {
  const NamedCodec& code = circuit.circuits->code();
  Spec spec = parse_spec(code.spec);
  const bool has_own_m = spec.text == "block-ldpc" || spec.text == "rs";
  std::erase_if(spec.items, [&](const Spec& item) {
    return item.key.empty() || item.key == "n" || item.key == "k" || item.key == "wr" ||
           (item.key == "m" && !has_own_m);
  });
  const std::string series = spec.items.empty() ? spec.text : to_string(spec);
  const CodeInfo& info = code.codec->info();
  return spec.text == "rs" ? fmt::format("{} with {} checks", series, info.n - info.k) : series;
}

/// A table shows all digits of a whole number.
Cell area_cell(double area) {
  return area == std::floor(area) ? count_cell("area", static_cast<std::uint64_t>(area))
                                  : Cell{"area", area};
}

std::size_t place_among(std::vector<std::string>& seen, const std::string& text) {
  const std::size_t place = std::ranges::find(seen, text) - seen.begin();
  if (place == seen.size()) seen.push_back(text);
  return place;
}

}  // namespace

std::string SurveyedCircuit::description() const {
  return circuits->code().spec + ", " + variant_of(*this);
}

std::vector<SurveyedCircuit> plan_survey(const Registry& registry,
                                         const std::vector<std::string>& specs,
                                         const std::vector<CircuitPart>& parts,
                                         const std::vector<hdl::Form>& forms) {
  std::vector<Spec> codes;
  const auto require_few = [](std::size_t count) {
    if (count <= max_surveyed_circuits) return;
    throw InputError(fmt::format("synth takes at most {} circuits at a time; split the sweep",
                                 with_thousands(max_surveyed_circuits)));
  };
  for (const std::string& text : specs) {
    for (Spec& spec : expand_sweeps(parse_spec(text))) codes.push_back(std::move(spec));
    require_few(codes.size() * parts.size());
  }
  std::vector<SurveyedCircuit> survey;
  for (const Spec& spec : codes) {
    const auto circuits = std::make_shared<const CodeCircuits>(registry.make_codec(spec));
    for (const CircuitPart part : parts) {
      if (!circuits->has_forms(part)) {
        survey.push_back({circuits, part});
        continue;
      }
      for (const hdl::Form form : forms) survey.push_back({circuits, part, form});
    }
    require_few(survey.size());
  }
  return survey;
}

void run_survey(std::vector<SurveyedCircuit>& survey, const Synthesizer& synthesizer,
                unsigned threads, const std::function<void(const SurveyedCircuit&)>& on_result) {
  std::atomic<std::size_t> next = 0;
  std::mutex reporting;
  std::exception_ptr failure;
  const auto work = [&] {
    for (std::size_t i = next++; i < survey.size(); i = next++) {
      SurveyedCircuit& circuit = survey[i];
      try {
        const CodeCircuits& code = *circuit.circuits;
        Synthesis result = synthesizer.synthesize(
            code.build(circuit.part, circuit.form.value_or(hdl::Form{}), code.default_name()));
        if (survey.size() > 1) std::string().swap(result.blif);
        const std::scoped_lock lock(reporting);
        circuit.result = std::move(result);
        on_result(circuit);
      } catch (...) {
        const std::scoped_lock lock(reporting);
        if (!failure) failure = std::current_exception();
        next = survey.size();
      }
    }
  };
  std::vector<std::jthread> workers;
  while (workers.size() < std::min<std::size_t>(threads, survey.size())) workers.emplace_back(work);
  workers.clear();
  if (failure) std::rethrow_exception(failure);
}

std::vector<Row> survey_rows(const std::vector<SurveyedCircuit>& survey) {
  std::vector<Row> rows;
  for (const auto& [circuits, part, form, result] : survey) {
    if (!result) continue;
    const CodeInfo& code = circuits->code().codec->info();
    rows.push_back({{"codec", circuits->code().spec},
                    count_cell("n", code.n),
                    count_cell("k", code.k),
                    count_cell("symbol_bits", code.symbol_bits),
                    {"part", to_string(part)},
                    {"form", form ? to_string(*form) : ""},
                    {"delay_ns", result->delay_ns},
                    area_cell(result->area),
                    count_cell("cells", result->cells)});
  }
  return rows;
}

std::vector<CircuitCurve> survey_curves(const std::vector<SurveyedCircuit>& survey) {
  std::vector<CircuitCurve> curves;
  std::vector<std::string> labels, all_series, variants;
  for (const SurveyedCircuit& circuit : survey) {
    const std::string series = series_of(circuit);
    const std::string variant = variant_of(circuit);
    const std::size_t place = place_among(labels, fmt::format("{}, {}", series, variant));
    if (place == curves.size())
      curves.push_back(
          {labels[place], place_among(all_series, series), place_among(variants, variant)});
    if (!circuit.result) continue;
    curves[place].points.push_back({circuit.circuits->code().codec->info().message_bits(),
                                    circuit.result->delay_ns, circuit.result->area});
  }
  if (curves.size() > max_circuit_curves) {
    throw InputError(fmt::format("a figure has room for {} curves, and these circuits need {}",
                                 max_circuit_curves, curves.size()));
  }
  return curves;
}

}  // namespace fecsim
