#include "fecsim/results/curves.hpp"

#include <map>
#include <set>

#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

// awgn(ebn0=) and awgn(esn0=) are two kinds.
std::string kind_of(const Record& record) {
  std::string kind = record.channel.substr(0, record.channel.find('('));
  for (const Coordinate& coordinate : record.coordinates) kind += '\n' + meaning_of(coordinate);
  return kind;
}

std::map<std::string, Coordinate> choose_axes(std::span<const Record> records,
                                              const std::string& preferred) {
  std::map<std::string, std::map<std::string, std::set<double>>> values;
  for (const Record& record : records) {
    auto& by_name = values[kind_of(record)];
    for (const Coordinate& coordinate : record.coordinates) {
      by_name[coordinate.name].insert(coordinate.value);
    }
  }
  std::map<std::string, Coordinate> axes;
  for (const Record& record : records) {
    const auto [axis, is_new] = axes.try_emplace(kind_of(record));
    if (!is_new) continue;
    std::size_t most = 0;
    for (const Coordinate& coordinate : record.coordinates) {
      const std::size_t count = fold_name(coordinate.name) == fold_name(preferred)
                                    ? SIZE_MAX
                                    : values[axis->first][coordinate.name].size();
      if (count > most) axis->second = coordinate;
      most = std::max(most, count);
    }
  }
  return axes;
}

}  // namespace

std::vector<Curve> find_curves(std::span<const Record> records, const std::string& preferred_x) {
  const std::map<std::string, Coordinate> axes = choose_axes(records, preferred_x);
  std::vector<Curve> curves;
  std::map<std::string, std::size_t> index_by_key;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record& record = records[i];
    const std::string kind = kind_of(record);
    const Coordinate& axis = axes.at(kind);
    const Spec rest = with_item(parse_spec(record.channel), axis.name, std::nullopt);
    const std::string channel = rest.items.empty() ? rest.text : to_string(rest);
    const auto [found, is_new] = index_by_key.try_emplace(
        join({record.codec, record.method, channel, kind}, "\n"), curves.size());
    if (is_new) curves.push_back({channel, rest.text, axis, {}});
    curves[found->second].points.push_back(i);
  }
  return curves;
}

std::string meaning_of(const Coordinate& coordinate) {
  const bool is_nested = coordinate.name.find('.') != std::string::npos;
  return is_nested ? coordinate.name + ' ' + coordinate.label : coordinate.name;
}

double x_of(const Record& record, const Curve& curve) {
  for (const Coordinate& coordinate : record.coordinates) {
    if (coordinate.name == curve.axis.name) return coordinate.value;
  }
  return 0;
}

}  // namespace fecsim
