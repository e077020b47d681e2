#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/teamwork.hpp"
#include "fecsim/cli/console/terminal_audience.hpp"
#include "fecsim/cli/tasks/verify_task.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::cli {
namespace {

std::string describe_work(const Invocation& invocation, const NamedCodec& codec) {
  auto flags = invocation.flags;
  for (const char* own : {"threads", "mpi", "plugin"}) flags.erase(own);
  std::string work = fmt::format("verify {} {}", codec.spec, codec.revision);
  for (const auto& [flag, values] : flags) work += fmt::format("\n{} {}", flag, join(values, " "));
  return work;
}

int verify(Invocation& invocation) {
  Verification request;
  const std::unique_ptr<Workers> workers = join_team(invocation, [&] {
    request = read_verify_request(invocation);
    return Request{describe_work(invocation, request.codec)};
  });
  if (!workers) return done;
  const Watchdog watchdog;
  TerminalAudience terminal(invocation.format());
  const bool holds = verify_claims(request, invocation, *workers, terminal);
  if (interruption_status() != 0) return interruption_status();
  return holds ? done : check_failed;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Decode every error pattern up to a weight, and check the code's claims",
          "SPEC",
          1,
          1,
          {{"weight", "W", "weights 0 to W, or FIRST:LAST; by default what the guarantee covers"},
           {"burst", "L", "bursts of 1 to L bits, or FIRST:LAST, at every offset"},
           {"erasures", "S", "0 to S erased symbols, or FIRST:LAST, with every guess at them"},
           {"channel", "SPEC", "check the claims of this channel too; repeatable", 0, true},
           {"max-patterns", "N", "refuse more than this; 1e12 by default"},
           format_flag(),
           threads_flag(),
           shard_flag(),
           mpi_flag()},
          {"fecsim verify 'secded(39,32)' --weight 3"},
          verify};
}

}  // namespace fecsim::cli
