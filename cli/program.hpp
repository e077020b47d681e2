#pragma once

#include <string>
#include <vector>

namespace fecsim::cli {

/// Does what the words after the program's name ask, and gives the exit status. `program` starts
/// the same on another node.
int run_program(const std::vector<std::string>& program, const std::vector<std::string>& words);

}  // namespace fecsim::cli
