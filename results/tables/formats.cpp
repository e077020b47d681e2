#include "fecsim/results/tables/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "fecsim/core/error.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

std::vector<std::string> column_names(const std::vector<Row>& rows) {
  std::vector<std::string> names;
  for (const Row& row : rows) {
    // A new name goes after its neighbour in the row.
    auto next = names.begin();
    for (const Cell& cell : row) {
      auto found = next != names.end() && *next == cell.name
                       ? next
                       : std::find(names.begin(), names.end(), cell.name);
      if (found == names.end()) found = names.insert(next, cell.name);
      next = found + 1;
    }
  }
  return names;
}

const Cell* find_cell(const Row& row, const std::string& name) {
  const auto found =
      std::find_if(row.begin(), row.end(), [&](const Cell& cell) { return cell.name == name; });
  return found == row.end() ? nullptr : &*found;
}

std::string join_counts(const NamedCounts& counts,
                        fmt::format_string<const std::string&, const std::int64_t&> form,
                        std::string_view separator) {
  std::vector<std::string> members;
  for (const auto& [name, count] : counts) members.push_back(fmt::format(form, name, count));
  return join(members, separator);
}

std::string readable(const Cell* cell) {
  if (cell == nullptr) return "";
  if (const auto* text = std::get_if<std::string>(&cell->value)) return printable(*text);
  if (const auto* real = std::get_if<double>(&cell->value)) return fmt::format("{:.5g}", *real);
  if (const auto* flag = std::get_if<bool>(&cell->value)) return *flag ? "true" : "false";
  if (const auto* numbers = std::get_if<LongNumbers>(&cell->value)) return join(*numbers, " ");
  if (const auto* counts = std::get_if<NamedCounts>(&cell->value))
    return join_counts(*counts, "{}={}", " ");
  return std::to_string(std::get<std::int64_t>(cell->value));
}

std::string to_table(const std::vector<Row>& rows) {
  std::vector<std::string> lines(rows.size() + 1);
  for (const std::string& name : column_names(rows)) {
    std::vector<std::string> texts{name};
    std::size_t width = name.size();
    bool is_number = false;
    for (const Row& row : rows) {
      const Cell* cell = find_cell(row, name);
      is_number |= cell != nullptr && !std::holds_alternative<std::string>(cell->value);
      width = std::max(width, texts.emplace_back(readable(cell)).size());
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += is_number ? fmt::format("{:>{}}  ", texts[i], width)
                            : fmt::format("{:<{}}  ", texts[i], width);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return join(lines, "\n") + '\n';
}

std::string csv_text(std::string text) {
  // A spreadsheet would run these as formulas.
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",;\"\r\n\t") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string csv_cell(const Cell* cell) {
  if (cell == nullptr) return "";
  if (const auto* text = std::get_if<std::string>(&cell->value)) return csv_text(*text);
  if (const auto* real = std::get_if<double>(&cell->value)) {
    return std::isnan(*real) ? "" : fmt::format("{}", *real);
  }
  return readable(cell);
}

std::string to_csv(const std::vector<Row>& rows) {
  const std::vector<std::string> names = column_names(rows);
  std::vector<std::string> cells(names.size());
  std::transform(names.begin(), names.end(), cells.begin(), csv_text);
  std::string text = join(cells, ",") + '\n';
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < names.size(); ++i) cells[i] = csv_cell(find_cell(row, names[i]));
    text += join(cells, ",") + '\n';
  }
  return text;
}

template <typename Value>
std::string json_value(const Value& value) {
  return nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// JSON allows integers of any size, though the library holds none above 64 bits.
std::string json_value(const LongNumbers& numbers) {
  return '[' + join(numbers, ", ") + ']';
}

std::string json_value(const NamedCounts& counts) {
  return '{' + join_counts(counts, "\"{}\": {}", ", ") + '}';
}

std::string json_members(const Row& row, std::string_view separator) {
  std::vector<std::string> members;
  for (const Cell& cell : row) {
    members.push_back(json_value(cell.name) + ": " +
                      std::visit([](const auto& value) { return json_value(value); }, cell.value));
  }
  return join(members, separator);
}

std::string to_json(const std::vector<Row>& rows) {
  std::string text = "[";
  for (const Row& row : rows) {
    text += (&row == rows.data() ? "\n{" : ",\n{") + json_members(row, ", ") + '}';
  }
  return text + "\n]\n";
}

}  // namespace

Format parse_format(std::string_view name) {
  return static_cast<Format>(look_up_name("format", name, {"table", "csv", "json"}));
}

std::string format_rows(const std::vector<Row>& rows, Format format) {
  if (format == Format::json) return to_json(rows);
  if (rows.empty()) return "";
  return format == Format::csv ? to_csv(rows) : to_table(rows);
}

std::string to_json(const Row& head, const std::string& name, const std::vector<Row>& rows) {
  return fmt::format("{{\n{},\n{}: {}}}\n", json_members(head, ",\n"), json_value(name),
                     to_json(rows));
}

std::string format_row(const Row& row, Format format) {
  if (format == Format::json) return "{\n  " + json_members(row, ",\n  ") + "\n}\n";
  if (format == Format::csv) return to_csv({row});
  std::size_t width = 0;
  for (const Cell& cell : row) width = std::max(width, cell.name.size());
  std::string text;
  for (const Cell& cell : row)
    text += fmt::format("{:<{}}  {}\n", cell.name, width, readable(&cell));
  return text;
}

}  // namespace fecsim
