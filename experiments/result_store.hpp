#pragma once

#include <optional>
#include <string>

#include "fecsim/core/stopwatch.hpp"
#include "fecsim/experiments/output_lock.hpp"
#include "fecsim/experiments/plan.hpp"
#include "fecsim/results/result_file.hpp"

namespace fecsim {

/// The records of a run, with whatever its output file already held.
class ResultStore {
 public:
  /// With an empty path nothing is saved. Throws InputError if the file cannot be written, is in
  /// use, or holds work that this plan must not be mixed with.
  ResultStore(std::string path, const Experiment& experiment, const Plan& plan, Provenance run);

  /// By index in the plan.
  const Record& record(std::size_t point) const { return results_.records[num_kept_ + point]; }
  void update(std::size_t point, Progress progress);

  /// Notes in the file of a shard that it ran the whole experiment.
  void mark_finished();

  /// Whether the last save is `seconds` ago, and so long ago that saving takes little of the time.
  bool is_due(double seconds) const;
  /// Does nothing if nothing has changed.
  void save();

 private:
  std::string path_;
  std::string experiment_text_;
  bool is_shard_;
  std::optional<OutputLock> lock_;
  ResultFile results_;
  std::size_t num_kept_ = 0;  // records of the old file that the plan lacks; they come first
  bool has_changed_ = false;
  Stopwatch since_save_;
  double save_seconds_ = 0;
};

/// The results in `path` that a run of `plan` would continue, with the plan's records last. Throws
/// InputError if they must not be mixed.
ResultFile results_to_continue(const std::string& path, const Plan& plan);

}  // namespace fecsim
