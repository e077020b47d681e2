#include "fecsim/experiments/output_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "fecsim/core/error.hpp"
#include "fecsim/core/files.hpp"

namespace fecsim {
namespace {

bool is_still_at(int file, const std::string& path) {
  struct stat opened = {};
  struct stat named = {};
  return fstat(file, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

OutputLock::OutputLock(const std::string& output) : path_(write_target(output) + ".lock") {
  // The holder before us removes the file as it leaves, perhaps just after we opened it.
  while (true) {
    file_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (file_ < 0)
      throw InputError(fmt::format("{}: cannot write: {}", path_, std::strerror(errno)));
    struct flock whole = {};
    whole.l_type = F_WRLCK;
    const bool is_taken =
        fcntl(file_, F_OFD_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES);
    if (!is_taken && is_still_at(file_, path_)) return;
    close(file_);
    if (is_taken) {
      throw InputError(output +
                       ": another run is writing this file; wait, or choose another output");
    }
  }
}

OutputLock::~OutputLock() {
  unlink(path_.c_str());
  close(file_);
}

}  // namespace fecsim
