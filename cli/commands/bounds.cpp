#include <fmt/format.h>

#include <algorithm>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/codecs/algebra/field.hpp"
#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/bounds_chart.hpp"

namespace fecsim::cli {
namespace {

constexpr std::size_t max_placed_codes = 1000;
constexpr std::size_t max_placed_sweeps = 26;

struct PlacedCode {
  std::string spec;
  std::size_t operand;
  CodeSize size;
  std::uint32_t distance;  // exact where that is known
};

std::vector<PlacedCode> read_placed_codes(const Invocation& invocation) {
  std::vector<PlacedCode> codes;
  for (std::size_t operand = 0; operand < invocation.operands.size(); ++operand) {
    const std::vector<Spec> specs = expand_sweeps(parse_spec(invocation.operands[operand]));
    if (codes.size() + specs.size() > max_placed_codes)
      throw InputError(fmt::format("a chart has room for {} codes", max_placed_codes));
    for (const Spec& spec : specs) {
      const NamedCodec named = invocation.registry.make_codec(spec);
      const CodeInfo& code = named.codec->info();
      if (!find_linear_field(*named.codec))
        throw InputError(named.spec + " is not a linear code over a field");
      codes.push_back({named.spec,
                       operand,
                       {code.n, code.k, code.symbol_values()},
                       minimum_distance(*named.codec).value_or(code.distance)});
    }
  }
  return codes;
}

/// What the flags leave open follows from the codes. Those that fall short of the distance go.
BoundsChart start_chart(const Invocation& invocation, std::vector<PlacedCode>& codes) {
  const auto distance = invocation.count("distance", 1, max_frame_bits);
  if (!distance && codes.empty()) throw InputError("give --distance, or codes to take it from");
  BoundsChart chart{
      static_cast<std::uint32_t>(
          distance ? *distance : std::ranges::min(codes, {}, &PlacedCode::distance).distance),
      Field::of_size(
          invocation.count("q", 2, max_alphabet_size).value_or(codes.empty() ? 2 : codes[0].size.q))
          .size()};
  for (const PlacedCode& code : codes) {
    if (code.size.q != chart.q)
      throw InputError(
          fmt::format("{} is over GF({}), and the chart over GF({}); bits(CODE) makes a code "
                      "binary, and m= sets its field",
                      code.spec, code.size.q, chart.q));
  }
  if (const auto weaker = std::erase_if(
          codes, [&](const PlacedCode& code) { return code.distance < chart.distance; }))
    log_note(fmt::format("left out {} codes that are not known to reach distance {}", weaker,
                         chart.distance));
  return chart;
}

Row bounds_row(const BoundsChart& chart, const BoundsChart::Length& length) {
  Row row{count_cell("n", length.n), count_cell("q", chart.q),
          count_cell("distance", chart.distance)};
  for (std::size_t i = 0; i < all_bounds.size(); ++i)
    row.push_back(count_cell(std::string(to_string(all_bounds.at(i))), length.checks.at(i)));
  return row;
}

/// A row for each length, and then one for each code.
std::vector<Row> chart_rows(const BoundsChart& chart, const std::vector<PlacedCode>& codes) {
  std::vector<Row> rows;
  rows.reserve(chart.lengths.size() + codes.size());
  for (const BoundsChart::Length& length : chart.lengths) rows.push_back(bounds_row(chart, length));
  for (const PlacedCode& code : codes) {
    Row& row = rows.emplace_back(bounds_row(chart, chart.at(code.size.n)));
    row.insert(row.end(), {{"codec", code.spec},
                           count_cell("k", code.size.k),
                           count_cell("checks", code.size.n - code.size.k),
                           count_cell("code_distance", code.distance)});
  }
  return rows;
}

int bounds(const Invocation& invocation) {
  const Format format = invocation.format();
  const FigureOutput output(invocation.value("output"));
  std::vector<PlacedCode> codes = read_placed_codes(invocation);
  BoundsChart chart = start_chart(invocation, codes);
  std::uint32_t longest =
      codes.empty() ? std::clamp(16 * chart.distance, 1024U, max_frame_bits) : chart.distance;
  for (const PlacedCode& code : codes) longest = std::max(longest, code.size.n);
  const auto last = static_cast<std::uint32_t>(
      invocation.count("max-n", chart.distance, max_frame_bits).value_or(longest));
  if (const auto longer =
          std::erase_if(codes, [&](const PlacedCode& code) { return code.size.n > last; }))
    log_note(fmt::format("left out {} codes that are longer than {}", longer, last));
  chart.span_lengths(chart.distance, last);
  for (const std::string& operand : invocation.operands) chart.families.push_back({operand});
  for (const PlacedCode& code : codes) chart.families[code.operand].codes.push_back(code.size);
  std::erase_if(chart.families, [](const auto& family) { return family.codes.empty(); });

  if (invocation.has("output") || !invocation.has("format"))
    output.draw(bounds_chart_script(chart, output.canvas()));
  if (invocation.has("format")) print(format_rows(chart_rows(chart, codes), format));
  return done;
}

}  // namespace

Command bounds_command() {
  return {"bounds",
          "Draw the checks that a distance takes at each length, with codes among the bounds",
          "[SPEC...]",
          0,
          max_placed_sweeps,
          {{"distance", "D", "by default the least among the codes", 'd'},
           {"q", "Q", "the field is GF(Q); by default that of the codes, or 2"},
           {"max-n", "N", "the last length; by default that of the longest code"},
           {"output", "FIG", "an .svg, .png or .pdf figure; without it, the terminal", 'o'},
           {"format", "FORMAT", "print the bounds and the codes: table, csv or json"}},
          {"fecsim bounds --distance 5 'bch(n=[15,31,63,127,255], t=2)' 'lexicode([8,11,17,22], "
           "5)' -o bounds.svg"},
          bounds};
}

}  // namespace fecsim::cli
