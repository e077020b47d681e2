#include "fecsim/cli/commands/commands.hpp"

namespace fecsim::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands{
      run_command(),    show_command(),   plot_command(),  verify_command(), encode_command(),
      decode_command(), check_command(),  merge_command(), submit_command(), status_command(),
      replay_command(), exit_command(),   floor_command(), rtl_command(),    synth_command(),
      design_command(), bounds_command(), info_command(),  list_command()};
  for (Command& command : commands) {
    command.flags.push_back(
        {"plugin", "FILE", "load more codecs and channels, from .so or .py; repeatable", 0, true});
    command.flags.push_back({"help", "", "show this text", 'h'});
  }
  return commands;
}

}  // namespace fecsim::cli
