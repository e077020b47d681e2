#include "fecsim/experiments/result_store.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "fecsim/core/files.hpp"

namespace fecsim {
namespace {

void require_same_run(const std::string& path, const Record& old, const Record& planned) {
  if (old.seed != planned.seed) {
    throw InputError(
        fmt::format("{}: holds {} on {} with seed {}, not {}; use that seed to continue, or "
                    "another output file",
                    path, old.codec, old.channel, old.seed, planned.seed));
  }
  if (old.revision != planned.revision) {
    throw InputError(fmt::format(
        "{}: {} on {} has changed since it was simulated (then: {}; now: {}), so the counts cannot "
        "be mixed; use another output file",
        path, old.codec, old.channel, old.revision, planned.revision));
  }
}

bool has_content(const std::string& path) {
  std::error_code error;
  return std::filesystem::file_size(path, error) > 0 && !error;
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

ResultStore::ResultStore(std::string path, const std::string& name, const Plan& plan,
                         Provenance run)
    : path_(std::move(path)) {
  if (!path_.empty()) {
    require_writable(path_);
    lock_.emplace(path_);
  }
  results_ = results_to_continue(path_, plan);
  num_kept_ = results_.records.size() - plan.size();
  if (results_.name.empty()) results_.name = name;
  results_.runs.push_back(std::move(run));
}

void ResultStore::update(std::size_t point, Progress progress) {
  Progress& stored = results_.records[num_kept_ + point].progress;
  has_changed_ |=
      progress.tally.frames() != stored.tally.frames() || progress.stopped_by != stored.stopped_by;
  stored = std::move(progress);
}

bool ResultStore::is_due(double seconds) const {
  return since_save_.seconds() >= std::max(seconds, 20 * save_seconds_);
}

void ResultStore::save() {
  since_save_.restart();
  if (!has_changed_ || path_.empty()) return;
  ResultFile started{results_.name, {}, results_.runs};
  std::copy_if(results_.records.begin(), results_.records.end(),
               std::back_inserter(started.records),
               [](const Record& record) { return record.tally().frames() > 0; });
  write_results(path_, started);
  has_changed_ = false;
  save_seconds_ = since_save_.seconds();
}

}  // namespace fecsim
