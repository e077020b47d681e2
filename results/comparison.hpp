#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fecsim/results/record.hpp"

// Statistical regression checks.
namespace fecsim {

/// What is known of one rate: counts, an exact value, or a stratified estimate.
struct Evidence {
  static Evidence counted(std::uint64_t events, std::uint64_t frames);
  static Evidence exact(double rate);
  /// The record must outlive it.
  static Evidence of(const Record& record, Metric metric);

  /// With this chance left on each side.
  std::function<Estimate(double tail)> interval;
  std::uint64_t events = 0;
  std::uint64_t frames = 0;  // zero unless it is plain counts
  bool is_exact = false;
};

struct Comparison {
  const Record* record = nullptr;
  Metric metric = Metric::fer;
  Evidence reference;
  /// Set if the reference ran with the record's seed and method: whether the counts are the same.
  std::optional<bool> is_identical{};
};

struct CheckOptions {
  /// The most chance that any test of a sound decoder fails.
  double false_alarm = 1e-3;
  bool exact = false;
  bool allow_better = false;
};

struct Finding {
  enum class Verdict : std::uint8_t { pass, worse, better, differs };

  Comparison comparison;
  Verdict verdict = Verdict::pass;
  bool has_passed = true;
  /// A rate twice the reference's would have passed too.
  bool is_weak = false;
};

std::vector<Finding> judge_comparisons(const std::vector<Comparison>& comparisons,
                                       const CheckOptions& options);

Row to_row(const Finding& finding);
std::string to_junit(const std::vector<Finding>& findings);

}  // namespace fecsim
