#pragma once

#include <filesystem>

#include "fecsim/circuits/synthesis.hpp"
#include "support/support.hpp"

namespace fecsim::test {

inline constexpr const char* install_tools = "run scripts/install-packages system";

inline bool has_tools(const std::string& names) {
  return run_shell("type " + names).status == 0;
}

inline bool has_synthesis() {
  return has_tools("yosys yosys-abc") && std::filesystem::exists(default_liberty);
}

}  // namespace fecsim::test
