#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal_audience.hpp"
#include "fecsim/cli/tasks/check_task.hpp"

namespace fecsim::cli {
namespace {

int check(Invocation& invocation) {
  TerminalAudience terminal(invocation.format());
  const auto read_records = [&] { return invocation.results().records; };
  return check_records(read_records, invocation, terminal) ? done : check_failed;
}

}  // namespace

Command check_command() {
  return {"check",
          "Test results against a reference; exits 1 if they differ",
          "FILE.h5",
          1,
          1,
          {{"against", "REF", "a result file, a CSV file, an AFF3CT trace, or theory"},
           {"false-alarm", "RATE",
            "the chance that a sound decoder fails the whole check; 1e-3 by default"},
           {"exact", "", "demand equal counts where seed and method are equal"},
           {"allow-better", "", "pass rates that are lower than the reference's"},
           {"junit", "FILE.xml", "also write the verdicts as JUnit XML"},
           only_flag(),
           format_flag()},
          {"fecsim check bch.h5 --against theory",
           "fecsim check new.h5 --against baseline.csv --exact"},
          check};
}

}  // namespace fecsim::cli
