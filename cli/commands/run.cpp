#include <fmt/format.h>

#include <filesystem>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/experiment_flags.hpp"
#include "fecsim/cli/console/teamwork.hpp"
#include "fecsim/cli/console/terminal_audience.hpp"
#include "fecsim/cli/tasks/run_task.hpp"
#include "fecsim/core/support/file_writing.hpp"

namespace fecsim::cli {
namespace {

std::string output_path(const Invocation& invocation) {
  if (const auto path = invocation.value("output")) return *path;
  if (invocation.operands.empty()) return "";
  return std::filesystem::path(invocation.operands[0]).stem().string() +
         (invocation.has("shard") ? fmt::format("-shard-{}.h5", invocation.shard().index) : ".h5");
}

void print_plan(const Plan& plan, const std::string& output) {
  const std::vector<Record> records = results_to_continue(output, plan).records;
  std::vector<Row> rows;
  for (const Record& record : std::span(records).last(plan.size())) {
    rows.push_back({{"codec", record.codec},
                    {"channel", record.channel},
                    {"method", record.method},
                    count_cell("frames_done", record.tally().frames())});
  }
  print(format_rows(rows, Format::table));
  log_note(fmt::format("{} points; nothing was simulated", plan.size()));
}

std::string describe_saving(const std::string& output) {
  if (output.empty()) return "not saved; add -o FILE.h5 to keep results and plot them";
  return (interruption_status() != 0 ? "interrupted; the same command continues from "
                                     : "saved in ") +
         output;
}

std::string describe_work(const Experiment& experiment, const Plan& plan, bool is_dry) {
  std::string work = fmt::format("run {} {} {} {}\n", experiment.seed, experiment.stop.to_text(),
                                 to_string(experiment.shard.value_or(Shard())), is_dry);
  for (const PlannedPoint& point : plan) work += point.record.key() + point.record.revision + '\n';
  return work;
}

int run(Invocation& invocation) {
  RunRequest request;
  const std::unique_ptr<Workers> workers = join_team(invocation, [&] {
    request = read_run_request(invocation);
    request.output = output_path(invocation);
    return Request{describe_work(request.experiment, request.plan, invocation.has("dry-run")),
                   request.output};
  });
  if (!workers) return done;
  std::optional<Watchdog> while_opening(std::in_place);
  if (invocation.has("output")) require_writable(request.output);
  if (invocation.has("dry-run")) {
    print_plan(request.plan, request.output);
    return interruption_status();
  }

  TerminalAudience terminal;
  RunTask task(request, invocation, *workers, terminal);
  while_opening.reset();
  const Watchdog while_running([&] {
    task.store().abandon();
    log_note(describe_saving(request.output));
  });
  task.run();
  terminal.note(describe_saving(request.output));
  return interruption_status();
}

}  // namespace

Command run_command() {
  return {"run",
          "Simulate every codec on every channel",
          "[FILE.toml]",
          0,
          1,
          experiment_flags({{"output", "OUT.h5",
                             "the result file, continued if it exists; by default FILE.h5", 'o'},
                            shard_flag(),
                            mpi_flag(),
                            {"dry-run", "", "check everything and list the points"}}),
          {"fecsim run --codec 'bch(255,239)' --channel 'awgn(ebn0=4:0.5:8)' -o bch.h5",
           "fecsim run sweep.toml --frame-errors 1000"},
          run};
}

}  // namespace fecsim::cli
