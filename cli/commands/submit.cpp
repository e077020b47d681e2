#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/experiment_flags.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/experiments/cluster/slurm/submission.hpp"

namespace fecsim::cli {
namespace {

std::vector<Flag> sbatch_flags() {
  return {{"partition", "NAME", "for sbatch"},
          {"time", "LIMIT", "for sbatch, for each shard"},
          {"account", "NAME", "for sbatch"},
          {"cpus-per-task", "N", "for sbatch: the cores of each shard"},
          {"mem", "SIZE", "for sbatch"}};
}

slurm::Submission read_submission(Invocation& invocation) {
  const auto shards = invocation.count("shards", 1, Shard::max_count);
  const auto output = invocation.value("output");
  if (!shards || !output) throw InputError("submit needs --shards N and -o OUT.h5");
  require_writable(*output);
  invocation.threads();
  invocation.real("save-seconds", 0, 1e9);

  slurm::Submission submission{read_experiment(invocation), static_cast<std::uint32_t>(*shards),
                               *output, invocation.program};
  submission.provenance = current_provenance(text_of(submission.experiment),
                                             invocation.command_line, 1, invocation.registry);
  submission.max_running = invocation.count("max-running", 1, Shard::max_count);
  const auto pass_on = [&](const std::string& flag, std::vector<std::string>& words) {
    if (const auto value = invocation.value(flag)) words.push_back("--" + flag + '=' + *value);
  };
  for (const char* flag : {"threads", "save-seconds"}) pass_on(flag, submission.run_words);
  for (const Flag& flag : sbatch_flags()) pass_on(flag.name, submission.sbatch_words);
  for (const std::string& option : invocation.values("sbatch")) {
    submission.sbatch_words.push_back(option.starts_with('-') ? option : "--" + option);
  }
  return submission;
}

int submit(Invocation& invocation) {
  const slurm::Jobs jobs(read_submission(invocation), invocation.registry);
  if (invocation.has("dry-run")) {
    print(jobs.describe());
  } else {
    jobs.submit([](const std::string& line) { print(line + '\n'); },
                [](const std::string& warning) { log_warning(warning); });
  }
  return done;
}

}  // namespace

Command submit_command() {
  std::vector<Flag> flags{
      {"shards", "N", "parts of the work, each a task of a job array"},
      {"output", "OUT.h5", "the merged results; shards and logs go in OUT.h5.shards", 'o'},
      {"max-running", "N", "the most shards that run at a time"},
      {"dry-run", "", "print the scripts and the sbatch commands"}};
  for (const Flag& flag : sbatch_flags()) flags.push_back(flag);
  flags.push_back({"sbatch", "OPTION", "any other, as in --sbatch qos=long; repeatable", 0, true});
  return {"submit",
          "Run an experiment as a Slurm job array, and then merge it",
          "[FILE.toml]",
          0,
          1,
          experiment_flags(flags),
          {"fecsim submit sweep.toml --shards 100 -o sweep.h5 --partition short --time 4:00:00"},
          submit};
}

}  // namespace fecsim::cli
