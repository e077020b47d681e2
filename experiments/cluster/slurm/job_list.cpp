#include "fecsim/experiments/cluster/slurm/job_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fecsim/core/engine/shard.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::slurm {

JobList JobList::read(const std::string& folder) {
  const std::string path = folder + "/jobs";
  return has_content(path) ? parse(read_text_file(path, 16 << 20)) : JobList();
}

JobList JobList::parse(std::string_view text) {
  JobList list;
  const auto shard_number = [](std::string_view word) {
    return std::min<std::uint64_t>(parse_count(word).value_or(0), Shard::max_count);
  };
  for (const std::string_view line : split_lines(text)) {
    const std::vector<std::string_view> words = split_words(line);
    if (words.empty()) continue;
    if (words[0] == "shards") {
      list.shards = shard_number(words.back());
    } else if (words[0] == "array" && words.size() == 3) {
      list.arrays.emplace(words[1], shard_number(words[2]));
    } else if (words[0] == "merge") {
      list.merge = words.back();
    } else {  // release 0.1 wrote "ARRAY MERGE", and left out either
      if (!line.starts_with(' ')) list.arrays.emplace(words[0], 0);
      if (line.find(' ') != std::string_view::npos) list.merge = words.back();
    }
  }
  return list;
}

void JobList::write(const std::string& folder) const {
  std::string text = fmt::format("shards {}\n", shards);
  for (const auto& [job, offset] : arrays) text += fmt::format("array {} {}\n", job, offset);
  write_file(folder + "/jobs", merge.empty() ? text : text + "merge " + merge + '\n');
}

std::vector<std::string> JobList::all() const {
  std::vector<std::string> jobs;
  jobs.reserve(arrays.size() + 1);
  for (const auto& [job, offset] : arrays) jobs.push_back(job);
  if (!merge.empty()) jobs.push_back(merge);
  return jobs;
}

}  // namespace fecsim::slurm
