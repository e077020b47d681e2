#pragma once

#include "fecsim/cli/console/command.hpp"

namespace fecsim::cli {

/// Each with the flags that all of them take.
std::vector<Command> all_commands();

Command run_command();
Command show_command();
Command plot_command();
Command verify_command();
Command encode_command();
Command decode_command();
Command check_command();
Command merge_command();
Command submit_command();
Command status_command();
Command exit_command();
Command floor_command();
Command rtl_command();
Command synth_command();
Command replay_command();
Command design_command();
Command bounds_command();
Command info_command();
Command list_command();

}  // namespace fecsim::cli
