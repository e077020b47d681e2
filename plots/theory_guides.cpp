#include "fecsim/plots/theory_guides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace fecsim {
namespace {

/// The measured places, and more between them. A parameter that must be whole refuses those.
std::set<double> places_along(const Series& series, Scale scale) {
  constexpr int steps = 48;
  std::set<double> places;
  for (const Mark& mark : series.marks) places.insert(mark.x);
  const double first = series.marks.front().x;
  const double last = series.marks.back().x;
  for (int step = 1; step < steps && first < last; ++step) {
    const double share = 1.0 * step / steps;
    places.insert(scale == Scale::log ? first * std::pow(last / first, share)
                                      : std::lerp(first, last, share));
  }
  return places;
}

/// Guides of one kind share a line in the legend.
void add_guide(Panel& panel, Guide guide) {
  const auto is_named = [&](const Guide& other) { return other.label == guide.label; };
  if (std::none_of(panel.guides.begin(), panel.guides.end(), is_named))
    panel.guides.push_back({guide.label, {}, guide.dash});
  guide.label.clear();
  panel.guides.push_back(std::move(guide));
}

bool counts_frames(Metric metric) {
  return metric == Metric::fer || metric == Metric::message_error_rate;
}

template <typename Rate>
Guide trace_guide(Guide guide, const std::set<double>& places, const Rate& rate_at) {
  for (const double place : places) {
    const std::optional<double> rate = rate_at(place);
    if (rate && *rate > 0 && *rate <= 1) guide.points.emplace_back(place, *rate);
  }
  return guide;
}

/// Codes of one size share a grey line, which spans them all.
void add_finite_length_guide(Panel& panel, Guide guide) {
  const auto same = std::ranges::find(panel.guides, guide.label, &Guide::label);
  if (same == panel.guides.end()) return panel.guides.push_back(std::move(guide));
  std::map<double, double> points(same->points.begin(), same->points.end());
  points.insert(guide.points.begin(), guide.points.end());
  same->points.assign(points.begin(), points.end());
  same->style.reset();
}

}  // namespace

void add_ml_bound(Panel& panel, const Series& series, const std::vector<const Record*>& records,
                  Metric metric) {
  constexpr std::uint64_t fewest_errors = 5;  // fewer could be twice the bound by chance
  Guide bound{"ML lower bound", {}, 5, series.style};
  for (std::size_t i = 0; i < records.size() && counts_frames(metric); ++i) {
    if (records[i]->counts_ml_errors && records[i]->tally().ml_errors >= fewest_errors)
      bound.points.emplace_back(series.marks[i].x,
                                estimate(*records[i], Metric::ml_error_rate).value);
  }
  if (!bound.points.empty()) add_guide(panel, std::move(bound));
}

void add_theory(Panel& panel, const Series& series, const Record& record, const std::string& x,
                Metric metric, Theory& theory) {
  const auto axis =
      std::find_if(record.coordinates.begin(), record.coordinates.end(),
                   [&](const Coordinate& coordinate) { return coordinate.name == x; });
  if (axis == record.coordinates.end()) return;
  const Spec channel = parse_spec(record.channel);
  const auto at = [&](double place) { return with_parameter(channel, x, place); };
  const std::set<double> places = places_along(series, panel.x_scale);
  Guide exact{"theory", {}, 2, series.style};
  for (const double place : places) {
    const std::optional<double> rate = theory.rate(record.codec, at(place), metric);
    if (rate && *rate > 0) exact.points.emplace_back(place, *rate);
    // A line must not bridge a place where nothing fails, such as a device as wide as a symbol.
    if (rate == 0.0 && !exact.points.empty()) {
      add_guide(panel, exact);
      exact.points.clear();
    }
  }
  if (!exact.points.empty()) add_guide(panel, std::move(exact));
  if (counts_frames(metric)) {
    Guide normal = trace_guide(
        {fmt::format(
             "normal approximation, ({},{}){}", record.n * record.symbol_bits,
             record.k * record.symbol_bits,
             x == "esn0" && record.channel.find("qpsk") != std::string::npos ? ", QPSK" : ""),
         {},
         4,
         series.style},
        places, [&](double place) { return theory.normal_approximation(record.codec, at(place)); });
    if (!normal.points.empty()) add_finite_length_guide(panel, std::move(normal));
    Guide bound =
        trace_guide({"union bound on ML", {}, 3, series.style}, places,
                    [&](double place) { return theory.union_bound(record.codec, at(place)); });
    if (!bound.points.empty()) add_guide(panel, std::move(bound));
  }
  if (const auto limit = theory.shannon_limit(record.codec, channel, *axis)) {
    const bool is_hard_radio = axis->name.ends_with("n0") && !limit->is_soft;
    add_guide(panel, {is_hard_radio ? "Shannon limit, hard decisions" : "Shannon limit",
                      {},
                      is_hard_radio ? 3U : 1U,
                      series.style,
                      limit->x});
  }
  if (const auto limit = theory.shannon_limit(record.codec, channel, *axis, true))
    add_guide(panel, {"Shannon limit, bit by bit (BICM)", {}, 3, series.style, limit->x});
}

}  // namespace fecsim
