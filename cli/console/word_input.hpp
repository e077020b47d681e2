#pragma once

#include <functional>
#include <string_view>

namespace fecsim::cli {

/// Calls `visit` for each line of standard input as it comes, but for blank lines and comments.
/// An InputError gets the number of its line.
void for_each_input_line(const std::function<void(std::string_view)>& visit);

}  // namespace fecsim::cli
