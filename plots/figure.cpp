#include "fecsim/plots/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/code_axis.hpp"
#include "fecsim/plots/labels/short_specs.hpp"
#include "fecsim/plots/theory_guides.hpp"
#include "fecsim/results/curves.hpp"

namespace fecsim {
namespace {

constexpr std::size_t max_curves_per_panel = 64;
constexpr std::size_t max_panels = 36;
constexpr std::size_t max_columns = 3;

/// The points of a curve that come from one file.
struct Trace {
  Curve curve;
  std::string source;
  std::vector<const Record*> records{};  // ascending by x

  const Record& first() const { return *records[0]; }
};

struct Pool {
  std::vector<Record> records;
  std::vector<const FigureSource*> sources;  // by record
};

Pool gather(const std::vector<FigureSource>& sources) {
  Pool pool;
  for (const FigureSource& source : sources) {
    for (const Record& record : source.results.records) {
      if (record.tally().frames() == 0) continue;
      pool.records.push_back(record);
      pool.sources.push_back(&source);
    }
  }
  if (pool.records.empty()) throw InputError("there are no points to plot");
  return pool;
}

/// Puts a parameter of the codec along x if no channel has one of that name, and by default k if
/// nothing else joins any two points. Gives whether it did.
bool choose_code_axis(Pool& pool, const std::string& x) {
  const std::vector<Curve> curves = find_curves(pool.records, x);
  const auto serves = [&](const Curve& curve) {
    return x.empty() ? curve.points.size() > 1 : fold_name(curve.axis.name) == fold_name(x);
  };
  if (std::any_of(curves.begin(), curves.end(), serves)) return false;
  std::vector<Record> moved = along_code_parameter(pool.records, x.empty() ? "k" : x);
  if (moved.empty())
    throw InputError(fmt::format("no channel here has a parameter '{}', and not every codec", x));
  if (x.empty() && 3 * find_curves(moved).size() > curves.size()) return false;
  pool.records = std::move(moved);
  return true;
}

std::vector<std::vector<Trace>> split_into_panels(const Pool& pool, const std::string& x) {
  std::vector<std::vector<Trace>> panels;
  std::map<std::string, std::size_t> panel_by_kind;
  for (Curve& curve : find_curves(pool.records, x)) {
    const auto [panel, is_new] =
        panel_by_kind.try_emplace(curve.family + '\n' + meaning_of(curve.axis), panels.size());
    if (is_new) panels.emplace_back();
    std::vector<Trace>& traces = panels[panel->second];
    const FigureSource* source = nullptr;
    for (const std::size_t point : std::exchange(curve.points, {})) {
      if (source != pool.sources[point]) traces.push_back({curve, pool.sources[point]->label});
      source = pool.sources[point];
      traces.back().records.push_back(&pool.records[point]);
    }
  }
  for (std::vector<Trace>& traces : panels) {
    if (traces.size() > max_curves_per_panel) {
      throw InputError(
          fmt::format("{} curves on {} are more than the limit of {}; pick with --only",
                      traces.size(), traces[0].curve.family, max_curves_per_panel));
    }
    for (Trace& trace : traces) {
      std::sort(trace.records.begin(), trace.records.end(), [&](auto* a, auto* b) {
        return std::pair(x_of(*a, trace.curve), a) < std::pair(x_of(*b, trace.curve), b);
      });
    }
  }
  return panels;
}

bool share_channel(const std::vector<Trace>& traces) {
  return std::all_of(traces.begin(), traces.end(), [&](const Trace& trace) {
    return trace.curve.channel == traces[0].curve.channel;
  });
}

/// The codec, and whatever else it takes to tell this trace from the others.
std::string label_of(const Trace& trace, const std::vector<Trace>& traces, const std::string& codec,
                     const std::string& channel, const std::string& source) {
  bool needs_method = false;
  bool needs_source = false;
  for (const Trace& other : traces) {
    if (&other == &trace || other.first().codec != trace.first().codec ||
        other.curve.channel != trace.curve.channel) {
      continue;
    }
    (other.first().method != trace.first().method ? needs_method : needs_source) = true;
  }
  std::string label = codec;
  if (!share_channel(traces)) label += " on " + channel;
  if (needs_method) label += ", " + trace.first().method;
  if (needs_source) label += " [" + source + "]";
  return label;
}

/// What the codecs then share goes below the legend, and what the channels share into the title.
void shorten_labels(Panel& panel, const std::vector<Trace>& traces) {
  std::vector<std::string> codec_specs, channel_specs, paths;
  for (const Trace& trace : traces) {
    codec_specs.push_back(trace.first().codec);
    channel_specs.push_back(trace.curve.channel);
    paths.push_back(trace.source);
  }
  const ShortSpecs codecs = shorten_specs(codec_specs);
  const ShortSpecs channels = shorten_specs(channel_specs);
  paths = shorten_paths(paths);
  for (std::size_t i = 0; i < traces.size(); ++i)
    panel.series[i].label =
        label_of(traces[i], traces, codecs.labels[i], channels.labels[i], paths[i]);
  panel.notes = codecs.notes();
  if (!channels.shared.empty()) panel.title = channels.shared[0];
}

/// What their bit errors count.
std::string counted_units(const std::vector<Trace>& traces) {
  const std::size_t of_bits = std::ranges::count_if(
      traces, [](const Trace& trace) { return trace.first().alphabet.is_bits(); });
  return of_bits == traces.size() ? "bits" : of_bits == 0 ? "symbols" : "bits or symbols";
}

// The uncoded frame error rate depends on the length, so there is a line for the shortest and the
// longest message. The bit error rate has the same line for all, except on a per-frame channel.
void add_uncoded(Panel& panel, const std::vector<Trace>& traces, Metric metric) {
  const bool per_bit = metric == Metric::ber;
  if (!share_channel(traces)) return;
  if (!per_bit && metric != Metric::fer && metric != Metric::message_error_rate) return;
  std::map<std::uint32_t, std::map<double, double>> by_bits;
  for (const Trace& trace : traces) {
    for (const Record* record : trace.records) {
      const std::optional<double> rate = per_bit ? record->uncoded_ber : record->uncoded_fer;
      if (!rate || *rate <= 0) continue;
      by_bits[record->units(Metric::ber)][x_of(*record, trace.curve)] = *rate;
    }
  }
  if (by_bits.empty()) return;
  const auto& [least_bits, shortest] = *by_bits.begin();
  const auto& [most_bits, longest] = *by_bits.rbegin();
  std::map<double, double> all = longest;
  all.insert(shortest.begin(), shortest.end());
  const bool agree = std::all_of(shortest.begin(), shortest.end(), [&](const auto& point) {
    return std::abs(all[point.first] / point.second - 1) < 1e-9;
  });
  if (agree && (per_bit || least_bits != most_bits)) {
    panel.guides.push_back({"uncoded", {all.begin(), all.end()}});
    return;
  }
  for (const std::uint32_t bits : std::set{least_bits, most_bits}) {
    panel.guides.push_back({fmt::format("uncoded, {} {}", bits, counted_units(traces)),
                            {by_bits[bits].begin(), by_bits[bits].end()},
                            panel.guides.size()});
  }
}

Panel compose_panel(const std::vector<Trace>& traces, Metric metric, Theory* theory,
                    std::map<std::string, std::size_t>& styles) {
  constexpr std::array y_labels{"Frame error rate",         "Bit error rate",
                                "Message error rate",       "Detected errors per frame",
                                "Miscorrections per frame", "Undetected errors per frame",
                                "Word error rate",          "Silent failures per frame",
                                "ML errors per frame"};
  const Curve& curve = traces[0].curve;
  Panel panel{share_channel(traces) ? curve.channel : curve.family, curve.axis.label,
              curve.axis.scale, y_labels.at(static_cast<std::size_t>(metric))};
  if (const std::string units = counted_units(traces); metric == Metric::ber && units != "bits")
    panel.y_label = "Error rate of message " + units;
  for (const Trace& trace : traces) {
    Series& series = panel.series.emplace_back();
    series.label = label_of(trace, traces, trace.first().codec, trace.curve.channel, trace.source);
    series.style = styles.try_emplace(series.label, styles.size()).first->second;
    for (const Record* record : trace.records) {
      Estimate rate = estimate(*record, metric);
      if (std::isnan(rate.value)) rate.value = 0;
      series.marks.push_back({x_of(*record, curve), rate});
      if (series.marks.back().x <= 0) panel.x_scale = Scale::linear;
    }
  }
  const auto fits = [](const Series& series) { return series.label.size() <= longest_whole_label; };
  if (!std::ranges::all_of(panel.series, fits)) shorten_labels(panel, traces);
  const auto has_zero = [](const Series& series) {
    return std::ranges::any_of(series.marks, [](const Mark& mark) { return mark.rate.high <= 0; });
  };
  if (std::ranges::any_of(panel.series, has_zero))
    panel.notes.emplace_back("a rate of exactly 0 has no mark");
  add_uncoded(panel, traces, metric);
  for (std::size_t i = 0; i < traces.size(); ++i)
    add_ml_bound(panel, panel.series[i], traces[i].records, metric);
  for (std::size_t i = 0; theory != nullptr && i < traces.size(); ++i) {
    add_theory(panel, panel.series[i], traces[i].first(), curve.axis.name, metric, *theory);
  }
  return panel;
}

}  // namespace

std::pair<double, double> rate_range(const Panel& panel) {
  double low = 1;
  double high = 0;
  for (const Series& series : panel.series) {
    for (const Mark& mark : series.marks) {
      if (mark.bound() <= 0) continue;  // known to be zero, which a log axis cannot show
      low = std::min(low, mark.rate.value > 0 ? mark.rate.value : mark.bound());
      high = std::max(high, mark.bound());
    }
  }
  for (const Guide& guide : panel.guides) {
    for (const auto& [x, y] : guide.points) high = std::max(high, y);
  }
  const auto decade = [](double y) { return std::log10(std::max(y, 1e-300)); };
  return {std::pow(10, std::floor(decade(low) - 0.1)),
          std::min(std::pow(10, std::ceil(decade(std::max(high, low)) + 0.01)), 1.5)};
}

Figure compose_figure(const std::vector<FigureSource>& sources, const FigureOptions& options) {
  Pool pool = gather(sources);
  Theory* theory = choose_code_axis(pool, options.x) ? nullptr : options.theory;
  const std::vector<std::vector<Trace>> kinds = split_into_panels(pool, options.x);
  const std::size_t count = kinds.size() * options.metrics.size();
  if (count > max_panels) {
    throw InputError(fmt::format("{} panels are more than the limit of {}; pick with --only", count,
                                 max_panels));
  }
  Figure figure{options.title.value_or(sources.size() == 1 ? sources[0].results.name : "")};
  const std::size_t across = kinds.size() > 1 ? kinds.size() : count;
  figure.columns = across == 4 ? 2 : std::min(across, max_columns);
  std::map<std::string, std::size_t> styles;
  for (const Metric metric : options.metrics) {
    for (const auto& traces : kinds)
      figure.panels.push_back(compose_panel(traces, metric, theory, styles));
  }
  return figure;
}

}  // namespace fecsim
