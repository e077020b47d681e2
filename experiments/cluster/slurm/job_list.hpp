#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim::slurm {

/// The jobs that were last submitted for a folder of shards, as its file `jobs` lists them.
struct JobList {
  std::uint32_t shards = 0;  // zero if the file does not say
  /// For each job array, the shard that its task 0 would run.
  std::map<std::string, std::uint32_t> arrays{};
  std::string merge{};

  /// Empty if there is no such file.
  static JobList read(const std::string& folder);
  static JobList parse(std::string_view text);
  void write(const std::string& folder) const;

  std::vector<std::string> all() const;
};

}  // namespace fecsim::slurm
