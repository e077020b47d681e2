#include "fecsim/experiments/result_store.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "fecsim/core/files.hpp"

namespace fecsim {
namespace {

void require_same_run(const std::string& path, const Record& old, const Record& planned) {
  if (!old.merged.empty() || old.shard != planned.shard) {
    throw InputError(fmt::format(
        "{}: holds {} on {} {}, which this run cannot continue; write to another file and merge",
        path, old.codec, old.channel,
        old.merged.empty() ? "as shard " + to_string(old.shard) : "as a sum of several runs"));
  }
  if (old.seed != planned.seed) {
    throw InputError(
        fmt::format("{}: holds {} on {} with seed {}, not {}; use that seed to continue, or "
                    "write to another file and merge",
                    path, old.codec, old.channel, old.seed, planned.seed));
  }
  if (old.revision != planned.revision) {
    throw InputError(fmt::format(
        "{}: {} on {} has changed since it was simulated (then: {}; now: {}), so the counts cannot "
        "be mixed; use another output file",
        path, old.codec, old.channel, old.revision, planned.revision));
  }
}

}  // namespace

ResultFile results_to_continue(const std::string& path, const Plan& plan) {
  ResultFile results = has_content(path) ? read_results(path) : ResultFile();
  std::vector<Record> planned;
  std::map<std::string, std::size_t> index_by_key;
  for (const PlannedPoint& point : plan) {
    index_by_key[point.record.key()] = planned.size();
    planned.push_back(point.record);
  }
  std::erase_if(results.records, [&](const Record& old) {
    const auto found = index_by_key.find(old.key());
    if (found == index_by_key.end()) return false;
    require_same_run(path, old, planned[found->second]);
    planned[found->second] = old;
    return true;
  });
  results.records.insert(results.records.end(), planned.begin(), planned.end());
  return results;
}

ResultStore::ResultStore(std::string path, const Experiment& experiment, const Plan& plan,
                         Provenance run)
    : path_(std::move(path)),
      experiment_text_(to_toml(experiment)),
      is_shard_(experiment.shard.has_value()) {
  if (!path_.empty()) {
    require_writable(path_);
    lock_.emplace(path_);
    require_room(path_, (has_content(path_) ? std::filesystem::file_size(path_) : 0) + (32 << 10));
  }
  results_ = results_to_continue(path_, plan);
  num_kept_ = results_.records.size() - plan.size();
  if (results_.name.empty()) results_.name = experiment.name;
  if (is_shard_) {
    results_.shards = {{experiment.seed, *experiment.shard}};
    has_changed_ = true;
  }
  results_.runs.push_back(std::move(run));
}

void ResultStore::update(std::size_t point, Progress progress) {
  Progress& stored = results_.records[num_kept_ + point].progress;
  has_changed_ |= progress.tally.frames() != stored.tally.frames() ||
                  progress.end_frame != stored.end_frame ||
                  progress.stopped_by != stored.stopped_by;
  stored = std::move(progress);
}

void ResultStore::mark_finished() {
  if (!is_shard_) return;
  results_.shards[0].finished = experiment_text_;
  has_changed_ = true;
}

bool ResultStore::is_due(double seconds) const {
  return since_save_.seconds() >= std::max(seconds, 20 * save_seconds_);
}

void ResultStore::save() {
  since_save_.restart();
  if (!has_changed_ || path_.empty()) return;
  ResultFile started{results_.name, {}, results_.runs, results_.shards};
  // A shard keeps its empty points too, so that a merge knows their order and their coverage.
  std::copy_if(results_.records.begin(), results_.records.end(),
               std::back_inserter(started.records),
               [this](const Record& record) { return is_shard_ || record.tally().frames() > 0; });
  write_results(path_, started);
  has_changed_ = false;
  save_seconds_ = since_save_.seconds();
}

}  // namespace fecsim
