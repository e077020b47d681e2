#include "fecsim/results/merge.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/interruption.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/experiments/cluster/result_output.hpp"
#include "fecsim/results/file/shard_folder.hpp"
#include "fecsim/results/shard_sets.hpp"

namespace fecsim::cli {
namespace {

int merge(const Invocation& invocation) {
  const auto output = invocation.value("output");
  if (!output) throw InputError("merge needs -o OUT.h5");
  std::vector<std::string> absent;
  for (const std::string& path : invocation.operands) {
    if (!std::filesystem::exists(path)) absent.push_back(path);
  }
  if (!absent.empty())
    throw InputError("missing, so nothing was merged: " + abbreviate(join(absent, ", "), 2000));
  require_writable(*output);
  catch_interruptions();
  const Watchdog watchdog;
  ResultOutput file(*output);

  std::vector<MergeInput> inputs;
  inputs.reserve(invocation.operands.size() + 1);
  for (const std::string& path : invocation.operands) {
    if (std::filesystem::is_directory(path)) {
      std::ranges::move(read_shard_folder(path), std::back_inserter(inputs));
    } else {
      inputs.push_back({path, read_results(path)});
    }
  }
  if (const auto gaps = describe_missing_shards(inputs);
      invocation.has("complete") && !gaps.empty())
    throw InputError(join(gaps, "; ") + "; nothing was merged");
  inputs.push_back({*output, file.read()});
  ResultFile merged = merge_results(inputs);
  merged.runs.push_back(current_provenance("", invocation.command_line, 1, invocation.registry));
  if (const auto trouble = file.save(merged)) throw std::runtime_error(*trouble);
  for (const std::string& gap : describe_missing_shards(inputs)) log_warning(gap);
  log_note(fmt::format("saved {} points in {}", merged.records.size(), *output));
  return done;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Add up independent runs: other seeds, or shards",
          "FILE.h5...",
          1,
          SIZE_MAX,
          {{"output", "OUT.h5", "the sum; if it exists, what it holds is kept and added to", 'o'},
           {"complete", "", "refuse if a shard is missing or unfinished"}},
          {"fecsim merge seed1.h5 seed2.h5 -o both.h5"},
          merge};
}

}  // namespace fecsim::cli
