#include "fecsim/experiments/campaign/floor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/cli/console/terminal_audience.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/statistics/weighted_rates.hpp"
#include "fecsim/experiments/experiment.hpp"
#include "fecsim/plots/structure_chart.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim::cli {
namespace {

constexpr std::size_t most_drawn_in_terminal = 2;
constexpr std::size_t most_drawn = 36;

Point read_floor_point(const Invocation& invocation) {
  const auto text = invocation.value("channel");
  if (!text) throw InputError("floor needs --channel, such as 'awgn(ebn0=6)'");
  const std::vector<Spec> channels = expand_sweeps(parse_spec(*text));
  if (channels.size() > 1) throw InputError(*text + ": floor takes one channel, not a sweep");
  return make_point(invocation.registry, invocation.codec(), channels[0], Method::rare,
                    parse_seed(invocation.value("seed").value_or("1")));
}

StopRule read_floor_rule(const Invocation& invocation) {
  StopRule rule;
  rule.set("frame_errors", invocation.value("frame-errors").value_or("400"));
  rule.set("max_seconds", invocation.value("max-seconds").value_or("60"));
  return rule;
}

/// The largest shares, and then up to three other sets with the fewest unsatisfied checks for
/// their size, as the large ones tend to be made of those.
std::vector<FloorPart> choose_parts(std::vector<FloorPart> parts, std::size_t top) {
  const auto split = parts.begin() + std::min(top, parts.size());
  const auto is_outdone = [&](const FloorPart& part) {
    return std::ranges::any_of(parts, [&](const FloorPart& other) {
      return other.bits.size() <= part.bits.size() && other.unsatisfied <= part.unsatisfied &&
             &other != &part;
    });
  };
  std::vector<FloorPart> chosen(parts.begin(), split);
  for (auto part = split; part != parts.end() && chosen.size() < top + 3; ++part) {
    if (!is_outdone(*part)) chosen.push_back(*part);
  }
  return chosen;
}

std::string name_of(const FloorPart& part, bool has_graph) {
  return has_graph ? fmt::format("({},{})", part.bits.size(), part.unsatisfied)
                   : fmt::format("weight {}", part.bits.size());
}

Row floor_row(const FloorPart& part, const Floor& floor, Format format) {
  Row row{{"structure", name_of(part, floor.has_graph)}};
  if (format != Format::table) row.push_back(count_cell("a", part.bits.size()));
  if (format != Format::table && floor.has_graph) row.push_back(count_cell("b", part.unsatisfied));
  row.push_back(count_cell("multiplicity", part.multiplicity));
  add_estimate(row, "share", part.share);
  if (format != Format::table) {
    add_estimate(row, "fer", estimate_weighted(floor.tally, Metric::fer));
    add_diagnostics(row, floor.tally);
  }
  LongNumbers bits;
  for (const std::uint32_t bit : part.bits) bits.push_back(std::to_string(bit));
  row.push_back({"bits", bits});
  return row;
}

std::string summarise_floor(const Floor& floor, const std::vector<FloorPart>& listed) {
  const Estimate fer = estimate_weighted(floor.tally, Metric::fer);
  double share = 0;
  for (const FloorPart& part : listed) share += part.share.value;
  return fmt::format(
      "FER {} ({}); these structures hold {:.0f}% of it; symmetries used: {}", describe_rate(fer),
      diagnose(floor.tally).is_sound ? fmt::format("{:.2e}..{:.2e}", fer.low, fer.high)
                                     : "a lower bound",
      100 * share, floor.symmetries);
}

void draw_parts(const Point& point, const std::vector<FloorPart>& parts, bool has_graph,
                const FigureOutput& output) {
  const bool in_terminal = output.canvas().medium == Medium::terminal;
  std::vector<DrawnStructure> drawn;
  for (const FloorPart& part : std::span(parts).first(
           std::min(parts.size(), in_terminal ? most_drawn_in_terminal : most_drawn))) {
    drawn.push_back({fmt::format("{}: {} sets, {:.1f}% of the floor", name_of(part, has_graph),
                                 part.multiplicity, 100 * part.share.value),
                     part.bits, part.checks});
  }
  output.draw(structure_chart_script(point.codec.spec + " on " + point.channel.spec, drawn,
                                     output.canvas()));
}

int explain(const Invocation& invocation) {
  const Format format = invocation.format();
  const FigureOutput output(invocation.value("output"));
  const std::size_t top = invocation.count("top", 1, 10'000).value_or(9);
  const StopRule rule = read_floor_rule(invocation);
  const Point point = read_floor_point(invocation);
  Workers workers(invocation.threads());
  TerminalAudience terminal(format);
  const auto on_progress = [&](const Progress& progress) {
    if (!terminal.wants_progress()) return;
    terminal.show_progress(point.codec.spec,
                           "FER " + describe_rate(estimate_weighted(progress.tally, Metric::fer)),
                           progress.seconds, std::nullopt);
  };
  const Supervision supervision{on_progress, &terminal.interrupt()};
  const Watchdog watchdog;
  terminal.note("searching for the structures that make the decoder fail");
  const std::optional<Floor> floor = explain_floor(point, rule, workers, supervision);
  if (!floor) return interruption_status();

  const std::vector<FloorPart> parts = choose_parts(floor->parts, top);
  std::vector<Row> rows;
  rows.reserve(parts.size());
  for (const FloorPart& part : parts) rows.push_back(floor_row(part, *floor, format));
  terminal.present(rows);
  terminal.conclude(summarise_floor(*floor, parts));
  if (parts.empty()) {
    terminal.warn(
        "no small structure was found, so there is nothing to draw; a floor shows on a quieter "
        "channel");
  } else if (invocation.has("output") || (!invocation.has("format") && floor->has_graph)) {
    draw_parts(point, parts, floor->has_graph, output);
  }
  return interruption_status();
}

}  // namespace

Command floor_command() {
  return {"floor",
          "Find the structures behind a decoder's error floor, and draw them",
          "SPEC",
          1,
          1,
          {{"channel", "SPEC", "bsc, or awgn with BPSK"},
           {"output", "FIG",
            "an .svg, .png or .pdf figure; without it, the first two in the terminal", 'o'},
           {"top", "N", "the kinds of structure to list by their share; 9 by default"},
           {"frame-errors", "N", "sample until the FER is as sure as from so many; 400 by default"},
           {"max-seconds", "S", "limit for the sampling, after the search; 60 by default"},
           {"seed", "N", "fixes the result; 1 by default"},
           threads_flag(),
           format_flag()},
          {"fecsim floor 'peg-ldpc(96,48)' --channel 'awgn(ebn0=7)' -o floor.svg"},
          explain};
}

}  // namespace fecsim::cli
