#include "fecsim/plots/report.hpp"

#include <fmt/format.h>

#include "fecsim/core/support/text.hpp"
#include "fecsim/results/curves.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; margin: 2em auto; max-width: 84em; padding: 0 1em }
svg { width: 100%; height: auto }
h1, summary { overflow-wrap: anywhere }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: .15em .7em; text-align: right; border-bottom: 1px solid #ddd }
.records :is(th, td):nth-child(-n+2) { text-align: left }
summary { cursor: pointer; margin: .4em 0 }
pre { background: #f5f5f5; padding: .7em; overflow-x: auto }
.bar { display: flex; width: 16em; height: .9em }
.correct { background: #009E73 } .detected { background: #56B4E9 }
.miscorrected { background: #D55E00 } .undetected { background: #000 }
.key { display: inline-block; width: .8em; height: .8em; margin-right: .3em }
)";

std::string table_row(std::string_view tag, const std::vector<std::string>& cells) {
  std::string html = "<tr>";
  for (const std::string& cell : cells)
    html += fmt::format("<{0}>{1}</{0}>", tag, escape_markup(cell));
  return html + "</tr>\n";
}

std::string weight_row(std::uint32_t weight, const OutcomeCounts& counts) {
  std::string cells;
  std::string bar;
  for (const Outcome outcome : all_outcomes) {
    cells += fmt::format("<td>{}</td>", with_thousands(counts[outcome]));
    bar += fmt::format(
        R"(<span class="{}" style="width:{:.2f}%"></span>)", to_string(outcome),
        100.0 * static_cast<double>(counts[outcome]) / static_cast<double>(counts.total()));
  }
  return fmt::format("<tr><td>{}</td>{}<td><div class=\"bar\">{}</div></td></tr>\n", weight, cells,
                     bar);
}

std::string weights_of(const Curve& curve, const std::vector<Record>& records, bool is_first) {
  constexpr std::size_t most_open_rows = 40;
  std::map<std::uint32_t, OutcomeCounts> by_weight;
  for (const std::size_t point : curve.points) {
    for (const auto& [weight, counts] : records[point].tally().by_weight) {
      // The points of a stratified sweep share their patterns, so the largest sample stands for
      // all.
      if (!records[point].is_stratified()) {
        by_weight[weight] += counts;
      } else if (counts.total() > by_weight[weight].total()) {
        by_weight[weight] = counts;
      }
    }
  }
  std::string html = fmt::format(
      "<details{}><summary>{}</summary><div class=\"scroll\"><table><tr><th>{}</th>",
      is_first && by_weight.size() <= most_open_rows ? " open" : "",
      escape_markup(records[curve.points[0]].codec + " on " + curve.channel),
      records[curve.points[0]].progress.strata.has_cases() ? "weight, at most" : "weight");
  for (const Outcome outcome : all_outcomes) {
    html += fmt::format(R"(<th><span class="key {0}"></span>{0}</th>)", to_string(outcome));
  }
  html += "<th></th></tr>\n";
  for (const auto& [weight, counts] : by_weight) html += weight_row(weight, counts);
  return html + "</table></div></details>\n";
}

/// No larger than a little above its own size, so that a single panel does not fill the window.
std::string framed(const std::string& svg) {
  constexpr std::string_view before_width = "viewBox=\"0 0 ";
  const std::size_t at = svg.find(before_width) + before_width.size();
  const double width = parse_real(svg.substr(at, svg.find(' ', at) - at)).value_or(1000);
  return fmt::format("<div style=\"max-width:{:.0f}px\">{}</div>", 1.3 * width,
                     svg.substr(svg.find("<svg")));
}

std::string provenance_of(const FigureSource& source) {
  std::string html;
  for (const Provenance& run : source.results.runs) {
    html += fmt::format("<h3>{}</h3>\n<p>{}</p>\n<pre>{}</pre>\n<pre>{}</pre>\n",
                        escape_markup(source.label + ", " + run.date),
                        escape_markup(fmt::format("fecsim {} on {} ({}, {} threads)", run.version,
                                                  run.cpu, run.simd, run.threads)),
                        escape_markup(run.command_line), escape_markup(run.experiment));
  }
  return html;
}

}  // namespace

std::string report_page(const std::string& title, const std::string& svg,
                        const std::vector<FigureSource>& sources) {
  std::string weights;
  std::string rows = table_row("th", RecordTable::headings());
  std::string provenance;
  for (const FigureSource& source : sources) {
    const std::vector<Record>& records = source.results.records;
    for (const Curve& curve : find_curves(records)) {
      // The frames of a rare point say nothing of the usual ones of their weight.
      if (!records[curve.points[0]].is_rare())
        weights += weights_of(curve, records, weights.empty());
    }
    for (const Record& record : records) rows += table_row("td", RecordTable::cells(record));
    provenance += provenance_of(source);
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
<h2>Curves</h2>
<p>Bands are 95% intervals.</p>
{2}
<h2>Outcomes by error weight</h2>
<p>Frames by the number of errors that the channel made, over all points of a curve.</p>
{3}
<h2>Records</h2>
<div class="scroll"><table class="records">
{4}</table></div>
<h2>Provenance</h2>
{5}</body></html>
)",
                     escape_markup(title.empty() ? "fecsim results" : title), style_sheet,
                     framed(svg), weights, rows, provenance);
}

}  // namespace fecsim
