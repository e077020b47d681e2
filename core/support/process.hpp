#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

/// The status of a program that could not be started, as in the shell.
inline constexpr int status_not_found = 127;

struct ProcessResult {
  int status = 0;  // 128 + the signal, if one ended it
  std::string output{};
  std::string errors{};
};

/// Runs a program from the PATH, without a shell, and waits for it.
ProcessResult run_process(std::vector<std::string> command, std::string_view input = "");

/// Where a program finds the second input below.
inline constexpr const char* second_input_path = "/dev/fd/3";

/// The same for a program that reads two files, so that neither needs a name or a place on a disk.
ProcessResult run_process(std::vector<std::string> command, std::string_view input,
                          std::string_view second_input);

/// The words as a POSIX shell must be given them, so that each stays one word of plain text.
std::string shell_words(const std::vector<std::string>& words);

}  // namespace fecsim
