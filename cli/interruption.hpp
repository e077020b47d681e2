#pragma once

#include <atomic>

namespace fecsim::cli {

/// From now on SIGINT, SIGTERM, SIGUSR1 and SIGHUP only set the flag that this gives, and a closed
/// pipe is an error and not the end of the process. So a run gets to save its work.
const std::atomic<bool>& catch_interruptions();

/// 128 + the signal that came, or 0.
int interruption_status();

}  // namespace fecsim::cli
