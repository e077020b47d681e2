#include "fecsim/cli/program.hpp"

#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/environment.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/methods/stratified.hpp"
#include "fecsim/core/support/process.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/experiments/cluster/mpi/team.hpp"
#include "fecsim/results/provenance.hpp"

namespace fecsim::cli {
namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "fecsim simulates error-correcting codes.\n\nUsage: fecsim COMMAND [flags]\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:<8} {}\n", command.name, command.summary);
  }
  return fmt::format("{}\nExample:\n  {}\n\nfecsim COMMAND --help tells more.\n", text,
                     commands[0].examples[0]);
}

int dispatch(const std::vector<std::string>& program, std::vector<std::string> words) {
  const std::vector<Command> commands = all_commands();
  if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
  if (words.empty()) {
    fmt::print(stderr, "{}", overview(commands));
    return bad_input;
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help" || words[0] == "--version") {
    print(words[0] == "--version" ? "fecsim " + version() + '\n' : overview(commands));
    return done;
  }
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  const Command& command = commands[look_up_name("command", words[0], names)];
  auto invocation = parse_invocation(command, {words.begin() + 1, words.end()});
  if (!invocation) {
    print(help_text(command));
    return done;
  }
  apply_simd_variable();
  invocation->program = program;
  invocation->command_line = "fecsim " + shell_words(words);
  invocation->registry = make_registry(invocation->values("plugin"), log_note);
  return command.run(*invocation);
}

}  // namespace

int run_program(const std::vector<std::string>& program, const std::vector<std::string>& words) {
  try {
    const int status = dispatch(program, words);
    finish_printing();
    return status;
  } catch (const InputError& error) {
    log_error(error.what());
    return bad_input;
  } catch (const ReportedByAnotherTask&) {
    return bad_input;
  } catch (const BrokenGuarantee& error) {
    log_error(error.what());
    return check_failed;
  } catch (const std::bad_alloc&) {
    log_error("out of memory");
  } catch (const std::exception& error) {
    log_error(error.what());
  }
  return run_time_failure;
}

}  // namespace fecsim::cli
