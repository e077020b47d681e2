#include "fecsim/results/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fecsim/core/text.hpp"

namespace fecsim {
namespace {

using Verdict = Finding::Verdict;

/// Fisher's exact test: the chance that `a` gets this many of the events of both, or more.
double chance_of_excess(const Evidence& a, const Evidence& b) {
  const long double frames = static_cast<long double>(a.frames) + b.frames;
  const long double events = static_cast<long double>(a.events) + b.events;
  const long double mean = events * a.frames / frames;
  const long double variance = mean * (1 - events / frames) * b.frames / frames;
  if (variance > 1e8)
    return static_cast<double>(std::erfc((a.events - mean) / std::sqrt(2 * variance)) / 2);

  const auto ratio_to_next = [&](long double x) {
    return (events - x) * (a.frames - x) / ((x + 1) * (b.frames - events + x + 1));
  };
  const long double least = std::max(events - b.frames, 0.0L);
  const long double most = std::min<long double>(events, a.frames);
  const long double middle = std::clamp(std::floor(mean), least, most);
  long double total = 0;
  long double excess = 0;
  const auto add = [&](long double x, long double chance) {
    total += chance;
    excess += x >= a.events ? chance : 0;
  };
  for (long double x = middle, chance = 1; x <= most && chance > 1e-40L;
       chance *= ratio_to_next(x++))
    add(x, chance);
  for (long double x = middle, chance = 1; x > least && chance > 1e-40L;) {
    chance /= ratio_to_next(--x);
    add(x, chance);
  }
  return static_cast<double>(excess / total);
}

/// Each of the two wrong verdicts has a chance of at most `tail`.
Verdict compare(const Evidence& ours, const Evidence& reference, double tail) {
  if (ours.frames > 0 && reference.frames > 0) {
    if (chance_of_excess(ours, reference) < tail) return Verdict::worse;
    return chance_of_excess(reference, ours) < tail ? Verdict::better : Verdict::pass;
  }
  const Estimate a = ours.interval(reference.is_exact ? tail : tail / 2);
  const Estimate b = reference.interval(tail / 2);
  if (a.low > b.high) return Verdict::worse;
  return a.high < b.low ? Verdict::better : Verdict::pass;
}

/// Imagines our run with twice the reference's rate, or half where that would pass 1.
bool is_weak(const Evidence& ours, const Evidence& reference, double tail) {
  const Estimate expected = reference.interval(usual_tail);
  if (expected.high == 0) return false;
  const double changed = expected.value * (expected.value <= 0.5 ? 2 : 0.5);
  if (ours.frames > 0) {
    const auto events = static_cast<std::uint64_t>(changed * static_cast<double>(ours.frames));
    return compare(Evidence::counted(events, ours.frames), reference, tail) == Verdict::pass;
  }
  const double value = ours.interval(tail).value;
  const auto scaled = [&](double level) {
    const Estimate rate = ours.interval(level);
    return Estimate{changed, rate.low / value * changed, rate.high / value * changed};
  };
  return value == 0 || compare({scaled}, reference, tail) == Verdict::pass;
}

std::string describe(const Finding& finding) {
  constexpr std::array names{"pass", "worse", "better", "counts differ"};
  const std::string name = names.at(static_cast<std::size_t>(finding.verdict));
  if (!finding.has_passed) return "FAIL: " + name;
  return finding.is_weak ? name + " (too little data)" : name;
}

}  // namespace

Evidence Evidence::counted(std::uint64_t events, std::uint64_t frames) {
  return {[=](double tail) { return estimate_rate(events, frames, tail); }, events, frames};
}

Evidence Evidence::exact(double rate) {
  return {[=](double) { return Estimate{rate, rate * (1 - 1e-9), rate * (1 + 1e-9)}; }, 0, 0, true};
}

Evidence Evidence::of(const Record& record, Metric metric) {
  if (!record.is_stratified())
    return counted(count_events(record.tally(), metric).sum, record.tally().frames());
  return {[&record, metric](double tail) { return estimate(record, metric, tail); }};
}

std::vector<Finding> judge_comparisons(const std::vector<Comparison>& comparisons,
                                       const CheckOptions& options) {
  // Bonferroni: each side of each test gets an equal share.
  const double tail = options.false_alarm / (2.0 * static_cast<double>(comparisons.size()));
  std::vector<Finding> findings;
  for (const Comparison& comparison : comparisons) {
    Finding& finding = findings.emplace_back(Finding{comparison});
    if (options.exact && comparison.is_identical) {
      finding.verdict = *comparison.is_identical ? Verdict::pass : Verdict::differs;
    } else {
      const Evidence ours = Evidence::of(*comparison.record, comparison.metric);
      finding.verdict = compare(ours, comparison.reference, tail);
      finding.is_weak =
          finding.verdict == Verdict::pass && is_weak(ours, comparison.reference, tail);
    }
    finding.has_passed = finding.verdict == Verdict::pass ||
                         (finding.verdict == Verdict::better && options.allow_better);
  }
  return findings;
}

Row to_row(const Finding& finding) {
  const Comparison& comparison = finding.comparison;
  return {{"codec", comparison.record->codec},
          {"channel", comparison.record->channel},
          {"metric", metric_names()[static_cast<std::size_t>(comparison.metric)]},
          {"rate", estimate(*comparison.record, comparison.metric).value},
          {"reference", comparison.reference.interval(usual_tail).value},
          {"verdict", describe(finding)}};
}

std::string to_junit(const std::vector<Finding>& findings) {
  std::string cases;
  std::size_t failures = 0;
  for (const Finding& finding : findings) {
    const Record& record = *finding.comparison.record;
    cases += fmt::format(R"(    <testcase classname="{}" name="{} {}">)",
                         escape_markup(record.codec), escape_markup(record.channel),
                         metric_names()[static_cast<std::size_t>(finding.comparison.metric)]);
    if (!finding.has_passed) {
      ++failures;
      cases += fmt::format(R"(<failure message="{}">{}</failure>)", describe(finding),
                           escape_markup(format_row(to_row(finding), Format::table)));
    }
    cases += "</testcase>\n";
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="fecsim check" tests="{}" failures="{}">
{}  </testsuite>
</testsuites>
)",
                     findings.size(), failures, cases);
}

}  // namespace fecsim
