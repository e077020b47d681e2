#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace fecsim {

/// The text of a file in standards/tables/, such as "wifi/648-1_2.qc", which is built into the
/// program. Throws std::out_of_range if there is none.
std::string_view standard_table(std::string_view name);

/// The whole numbers in such a file, line by line.
std::vector<std::vector<std::int64_t>> standard_rows(std::string_view name);

}  // namespace fecsim
