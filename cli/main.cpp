#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "fecsim/cli/program.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/process.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/experiments/plugins/plugin_loader.hpp"
#include "fecsim/results/provenance.hpp"

namespace fecsim::cli {
namespace {

/// This program has no Python in it, so the Python package's command takes its place. Plugins are
/// loaded before anything is written and before MPI starts.
[[noreturn]] void hand_over_to_python(std::vector<std::string> words) {
  const char* chosen = std::getenv("FECSIM_PYTHON");
  const std::string python = chosen != nullptr ? chosen : "python3";
  setenv("PYTHONSAFEPATH", "1", 1);  // or else files in the working directory could hide modules
  const ProcessResult found = run_process({python, "-m", "fecsim", "--version"});
  if (found.output != "fecsim " + version() + '\n') {
    throw InputError(fmt::format(
        "a plugin in Python needs the Python package of fecsim {}, and {} has {}; install it with "
        "pip, or set FECSIM_PYTHON to a Python that has it",
        version(), python, found.status == 0 ? trim(found.output) : "none"));
  }
  words.insert(words.begin(), {python, "-m", "fecsim"});
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  execvp(arguments[0], arguments.data());
  throw std::runtime_error("cannot start " + python);
}

}  // namespace
}  // namespace fecsim::cli

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  fecsim::set_script_reader([&](auto&&...) { fecsim::cli::hand_over_to_python(words); });
  std::error_code error;
  const std::string program = std::filesystem::read_symlink("/proc/self/exe", error);
  return fecsim::cli::run_program({error ? argv[0] : program}, words);
}
