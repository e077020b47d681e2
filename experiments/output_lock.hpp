#pragma once

#include <string>

namespace fecsim {

/// Keeps a second run away from an output file, through a lock on a file beside it. The system
/// drops the lock when its process dies, so a file that is left behind blocks nobody.
class OutputLock {
 public:
  /// Throws InputError if another run holds it.
  explicit OutputLock(const std::string& output);
  OutputLock(const OutputLock&) = delete;
  ~OutputLock();

 private:
  std::string path_;
  int file_ = -1;
};

}  // namespace fecsim
