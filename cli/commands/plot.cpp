#include <utility>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/render.hpp"
#include "fecsim/plots/report.hpp"

namespace fecsim::cli {
namespace {

FigureOptions read_figure_options(const Invocation& invocation, bool is_report) {
  FigureOptions options{.x = invocation.value("x").value_or(""),
                        .title = invocation.value("title")};
  if (is_report) options.metrics = {Metric::fer, Metric::ber, Metric::silent_rate};
  if (invocation.has("metric")) options.metrics.clear();
  for (const std::string& names : invocation.values("metric")) {
    for (const auto name : split_words(names, ",")) options.metrics.push_back(parse_metric(name));
  }
  if (options.metrics.empty()) throw InputError("--metric is empty");
  return options;
}

int plot(Invocation& invocation) {
  const auto output = invocation.value("output");
  const bool is_report = output && fold_name(*output).ends_with(".html");
  FigureOptions options = read_figure_options(invocation, is_report);
  Theory theory(invocation.registry);
  if (invocation.has("theory")) options.theory = &theory;
  const FigureOutput target(output, is_report ? std::optional(Medium::svg) : std::nullopt);
  std::vector<FigureSource> sources;
  sources.reserve(invocation.operands.size());
  for (const std::string& path : invocation.operands)
    sources.push_back({path, invocation.results(sources.size())});
  Figure figure = compose_figure(sources, options);
  const std::string title = is_report ? std::exchange(figure.title, "") : "";
  std::string picture = render(figure, target.canvas());
  if (is_report) picture = report_page(title, picture, sources);
  target.deliver(picture);
  return done;
}

}  // namespace

Command plot_command() {
  return {"plot",
          "Draw the error-rate curves of result files",
          "FILE.h5...",
          1,
          SIZE_MAX,
          {{"output", "FIG",
            "an .svg, .png or .pdf figure, or an .html report; without it, the terminal", 'o'},
           {"metric", "NAMES", "one or more of " + join(metric_names(), ", "), 0, true},
           {"x", "PARAMETER",
            "a parameter of the channel or codec, or n or k; by default what varies most"},
           {"theory", "", "add exact curves, bounds and Shannon limits, where they are known"},
           only_flag(),
           {"title", "TEXT", "the heading; by default the experiment's name"}},
          {"fecsim plot bch.h5 -o bch.svg", "fecsim plot a.h5 b.h5 --metric fer,ber -o both.pdf"},
          plot};
}

}  // namespace fecsim::cli
