#include "fecsim/cli/interruption.hpp"

#include <csignal>

namespace fecsim::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<int> status = 0;

void on_signal(int number) {
  status = 128 + number;
  interrupted = true;
}

}  // namespace

const std::atomic<bool>& catch_interruptions() {
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) std::signal(number, on_signal);
  if (std::signal(SIGHUP, on_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return interrupted;
}

int interruption_status() {
  return status;
}

}  // namespace fecsim::cli
