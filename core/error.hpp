#pragma once

#include <stdexcept>
#include <string>

namespace fecsim {

/// Something the user wrote is wrong. The message names the input, the cause and the way out.
/// Any other exception is a failure at run time.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Calls `step`. An InputError from it gets `origin`, such as "sweep.toml:7", put in front.
template <typename Step>
auto blaming(const std::string& origin, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    if (origin.empty()) throw;
    throw InputError(origin + ": " + error.what());
  }
}

}  // namespace fecsim
