#include "fecsim/core/support/process.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <span>
#include <system_error>

#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category(), "cannot run a program");
}

/// Stands in for a pipe, and never blocks either side.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content = "") : file_(memfd_create("fecsim", MFD_CLOEXEC)) {
    check(file_ >= 0 &&
          pwrite(file_, content.data(), content.size(), 0) == static_cast<ssize_t>(content.size()));
  }
  MemoryFile(const MemoryFile&) = delete;
  ~MemoryFile() { close(file_); }

  int descriptor() const { return file_; }
  std::string content() const {
    std::string bytes(lseek(file_, 0, SEEK_END), '\0');
    check(pread(file_, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size()));
    return bytes;
  }

 private:
  int file_;
};

ProcessResult run_with_streams(std::vector<std::string> command,
                               std::span<const MemoryFile> streams) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < std::ssize(streams); ++stream) {
    posix_spawn_file_actions_adddup2(&actions, streams[stream].descriptor(), stream);
  }
  pid_t child = 0;
  const int fault =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (fault != 0) return {status_not_found, "", std::generic_category().message(fault)};

  int status = 0;
  while (waitpid(child, &status, 0) < 0) check(errno == EINTR);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), streams[1].content(),
          streams[2].content()};
}

}  // namespace

ProcessResult run_process(std::vector<std::string> command, std::string_view input) {
  const std::array streams{MemoryFile(input), MemoryFile(), MemoryFile()};
  return run_with_streams(std::move(command), streams);
}

ProcessResult run_process(std::vector<std::string> command, std::string_view input,
                          std::string_view second_input) {
  const std::array streams{MemoryFile(input), MemoryFile(), MemoryFile(), MemoryFile(second_input)};
  return run_with_streams(std::move(command), streams);
}

std::string shell_words(const std::vector<std::string>& words) {
  constexpr std::string_view harmless =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,";
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool is_plain = !word.empty() && word.find_first_not_of(harmless) == std::string::npos;
    quoted.push_back(is_plain ? word : '\'' + replace_all(word, "'", "'\\''") + '\'');
  }
  return join(quoted, " ");
}

}  // namespace fecsim
