#include "fecsim/results/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/core/noise/mean_errors.hpp"
#include "fecsim/core/statistics/weighted_rates.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

void add_estimate(Row& row, const Record& record, Metric metric) {
  add_estimate(row, metric_names()[static_cast<std::size_t>(metric)], estimate(record, metric));
}

/// What the rates take on trust, because it was sampled and not enumerated.
std::string describe_guarantee(const Progress& progress) {
  const Strata& strata = progress.strata;
  const auto is_proved_up_to = [&](std::uint32_t top) {
    const auto count = [&](bool is_enumerated) {
      return std::ranges::count_if(strata.measured, [&](const Stratum& stratum) {
        return stratum.weight <= top && stratum.is_enumerated == is_enumerated;
      });
    };
    // Cases need not have every weight, and only a point that ran to its end has met all safe ones.
    if (strata.has_cases()) return progress.stopped_by == "precision" && count(false) == 0;
    return count(true) == std::int64_t{top} + 1;
  };
  std::vector<std::string> claims;
  if (!is_proved_up_to(strata.safe_weight))
    claims.push_back(fmt::format("corrects up to weight {}", strata.safe_weight));
  if (strata.loud_weight > strata.safe_weight && !is_proved_up_to(strata.loud_weight)) {
    claims.push_back(fmt::format("detects up to weight {}", strata.loud_weight));
  }
  return claims.empty() ? "none" : join(claims, " and ");
}

// Files of the first release say "precision" by the FER alone, so that is always looked at, and
// their other rates stand with it.
bool has_only_bounds(const Record& record, Metric metric) {
  const Strata& strata = record.progress.strata;
  if (record.progress.stopped_by == "precision" && !omits_too_much(strata, Metric::fer))
    return false;
  return omits_too_much(strata, metric, record.units(metric));
}

/// Nothing unless the decoder was seen to act as theory assumes: it met patterns beyond its radius,
/// got none of them right, and was misled no more or less often than chance allows.
std::optional<double> rate_by_theory(const Record& record, Metric metric) {
  const SilentTheory theory = record.silent_theory.value_or(SilentTheory());
  if (theory.basis == SilentTheory::Basis::none || !is_silent(metric)) return std::nullopt;
  const Strata& strata = record.progress.strata;
  OutcomeCounts beyond;
  for (const Stratum& stratum : strata.measured) {
    if (stratum.weight > strata.safe_weight) beyond += stratum.tally.outcomes;
  }
  constexpr std::uint64_t least_patterns = 64;
  const Estimate seen = estimate_stratified(strata, Metric::silent_rate, 1, 1e-6);
  const double silent = theory.miscorrected + theory.undetected;
  if (beyond.total() < least_patterns || beyond[Outcome::correct] > 0 || seen.low > silent ||
      (theory.basis == SilentTheory::Basis::exact && seen.high < silent))
    return std::nullopt;
  if (metric == Metric::silent_rate) return silent;
  return metric == Metric::miscorrection_rate ? theory.miscorrected : theory.undetected;
}

std::shared_ptr<const Channel> channel_without_code(const Point& point, const Registry& registry) {
  const CodeInfo& code = point.code();
  try {
    return registry.make_channel(point.channel.spec, {code.k, code.symbol_bits, 1, code.alphabet})
        .channel;
  } catch (const InputError&) {
    return nullptr;  // a burst, say, that is longer than the message
  }
}

}  // namespace

void Record::set_coverage(std::vector<Coverage> all) {
  seed = all.at(0).seed;
  shard = all[0].shard;
  progress.end_frame = all[0].end_frame;
  merged = all.size() > 1 ? std::move(all) : std::vector<Coverage>();
}

Record start_record(const Point& point, const Registry& registry) {
  const CodeInfo& code = point.code();
  Record record{point.codec.spec,
                point.channel.spec,
                code.n,
                code.k,
                code.symbol_bits,
                code.parts,
                std::string(to_string(point.method)),
                point.seed,
                point.revision(),
                point.channel.coordinates};
  record.shard = point.shard;
  record.alphabet = code.alphabet;
  // The mean of frames that are not drawn as the channel would draw them would mislead.
  record.is_iterative = code.is_iterative && record.is_plain();
  record.iterated_words = code.iterations.words;
  record.counts_ml_errors = point.is_soft() && record.is_plain();
  if (const auto uncoded = channel_without_code(point, registry)) {
    record.uncoded_fer = uncoded->info().hit_probability;
    if (const std::optional<double> errors = mean_errors_for_plots(*uncoded))
      record.uncoded_ber = *errors / static_cast<double>(record.units(Metric::ber));
  }
  return record;
}

std::size_t keep_only(std::string_view text, std::vector<Record>& records) {
  const std::string wanted = fold_name(text);
  return std::erase_if(records, [&](const Record& record) {
    return fold_name(record.codec + " on " + record.channel).find(wanted) == std::string::npos;
  });
}

const std::vector<std::string>& metric_names() {
  static const std::vector<std::string> names{"fer",
                                              "ber",
                                              "message_error_rate",
                                              "detected_rate",
                                              "miscorrection_rate",
                                              "undetected_rate",
                                              "word_error_rate",
                                              "silent_rate",
                                              "ml_error_rate"};
  return names;
}

Metric parse_metric(std::string_view name) {
  if (fold_name(name) == "silent") return Metric::silent_rate;
  return static_cast<Metric>(look_up_name("metric", name, metric_names()));
}

Estimate estimate(const Record& record, Metric metric, double tail) {
  Estimate rate = estimate_from_frames(record, metric, tail);
  const std::optional<double> known = rate_by_theory(record, metric);
  if (!known) return rate;
  if (record.silent_theory.value_or(SilentTheory()).basis == SilentTheory::Basis::exact) {
    const bool is_precise = rate.high <= 1.1 * rate.value && rate.low >= 0.9 * rate.value;
    return is_precise ? rate : Estimate{*known, *known * (1 - 1e-6), *known * (1 + 1e-6)};
  }
  if (rate.value > *known) return rate;
  rate.high = std::min(rate.high, *known);
  return rate;
}

std::string silent_basis(const Record& record) {
  const Estimate rate = estimate(record, Metric::silent_rate);
  if (rate.high == estimate_from_frames(record, Metric::silent_rate).high) return "patterns";
  return record.silent_theory.value_or(SilentTheory()).basis == SilentTheory::Basis::exact
             ? "weight distribution"
             : "distance";
}

Estimate estimate_from_frames(const Record& record, Metric metric, double tail) {
  if (metric == Metric::word_error_rate && record.parts == 0) metric = Metric::fer;
  if (metric == Metric::ml_error_rate && !record.counts_ml_errors)
    return {NAN, 0, estimate(record, Metric::silent_rate, tail).high};
  const std::uint64_t units = record.units(metric);
  if (record.is_stratified()) {
    Estimate rate = estimate_stratified(record.progress.strata, metric, units, tail);
    if (has_only_bounds(record, metric)) rate.value = NAN;
    return rate;
  }
  if (record.is_rare()) return estimate_weighted(record.tally(), metric, units, tail);
  const ClusteredCount events = count_events(record.tally(), metric);
  return units == 1 ? estimate_rate(events.sum, record.tally().frames(), tail)
                    : estimate_clustered_rate(events, record.tally().frames(), units, tail);
}

void add_estimate(Row& row, const std::string& name, const Estimate& value) {
  row.insert(row.end(),
             {{name, value.value}, {name + "_low", value.low}, {name + "_high", value.high}});
}

void add_outcomes(Row& row, const OutcomeCounts& counts) {
  for (const Outcome outcome : all_outcomes) {
    row.push_back(count_cell(std::string(to_string(outcome)), counts[outcome]));
  }
}

void add_counts(Row& row, const Tally& tally) {
  row.push_back(count_cell("frames", tally.frames()));
  add_outcomes(row, tally.outcomes);
  row.insert(row.end(), {count_cell("frame_errors", tally.frame_errors()),
                         count_cell("message_errors", tally.bit_errors.frames),
                         count_cell("bit_errors", tally.bit_errors.sum)});
}

void add_ml_errors(Row& row, const Record& record) {
  row.push_back(count_cell("ml_errors", record.counts_ml_errors ? record.tally().ml_errors : 0));
  add_estimate(row, record, Metric::ml_error_rate);
}

void add_diagnostics(Row& row, const Tally& tally) {
  const RareDiagnostics diagnostics = diagnose(tally);
  const WeightedTally& weighted = tally.weighted;
  const std::string drawn =
      weighted.structures == 0
          ? "failures that blind draws reach"
          : fmt::format("failures near {} listed sets of bits, and those that blind draws reach",
                        weighted.structures);
  row.insert(row.end(), {{"figure", std::string(diagnostics.is_sound ? "estimate" : "lower bound")},
                         {"covers", drawn},
                         count_cell("structures", weighted.structures),
                         {"effective_sample_size", diagnostics.effective_size},
                         {"largest_weight_share", diagnostics.largest_share},
                         {"unseen_chance", diagnostics.unseen_chance},
                         {"splitting_fer", diagnostics.splitting_fer}});
}

Row to_row(const Record& record) {
  const Tally& tally = record.tally();
  Row row{{"codec", record.codec},
          {"channel", record.channel},
          count_cell("n", record.n),
          count_cell("k", record.k),
          count_cell("symbol_bits", record.symbol_bits),
          {"method", record.method},
          count_cell("seed", record.seed),
          {"seconds", record.progress.seconds},
          {"stopped_by", record.progress.stopped_by}};
  add_counts(row, tally);
  for (const Metric metric :
       {Metric::fer, Metric::ber, Metric::message_error_rate, Metric::detected_rate,
        Metric::miscorrection_rate, Metric::undetected_rate}) {
    add_estimate(row, record, metric);
  }
  if (record.parts != 0) {
    row.insert(row.end(), {count_cell("words", tally.frames() * record.parts),
                           count_cell("word_errors", tally.word_errors.sum)});
    add_estimate(row, record, Metric::word_error_rate);
  }
  if (record.is_iterative) {
    const auto frames = static_cast<double>(std::max<std::uint64_t>(tally.frames(), 1));
    row.push_back({"mean_iterations",
                   static_cast<double>(tally.iterations) / frames / record.iterated_words});
  }
  if (record.is_stratified()) {
    row.insert(row.end(), {{"guarantee", describe_guarantee(record.progress)},
                           {"omitted_chance", record.progress.strata.omitted_chance}});
  }
  row.push_back(count_cell("silent", tally.outcomes.silent()));
  add_estimate(row, record, Metric::silent_rate);
  if (record.counts_ml_errors) add_ml_errors(row, record);
  if (!record.alphabet.is_bits())
    row.push_back(count_cell("alphabet", record.alphabet.size(record.symbol_bits)));
  if (record.is_stratified()) {
    row.insert(row.end(), {{"silent_basis", silent_basis(record)},
                           {"silent_rate_if_random",
                            record.silent_theory ? record.silent_theory->if_random : NAN}});
  }
  if (record.is_rare()) add_diagnostics(row, record.tally());
  return row;
}

}  // namespace fecsim
