#include "fecsim/codecs/standards/tables/tables.hpp"

#include "fecsim/core/support/number_lines.hpp"

namespace fecsim {

std::vector<std::vector<std::int64_t>> standard_rows(std::string_view name) {
  std::vector<std::vector<std::int64_t>> rows;
  for (const NumberLine& line : read_number_lines(standard_table(name)))
    rows.emplace_back(line.values.begin(), line.values.end());
  return rows;
}

}  // namespace fecsim
