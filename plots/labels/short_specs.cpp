#include "fecsim/plots/labels/short_specs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "fecsim/core/error.hpp"
#include "fecsim/core/spec/spec.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr const char* ellipsis = "...";
constexpr std::size_t longest_path = 4096;
constexpr std::size_t least_saving = 12;  // letters that are worth a note
constexpr std::size_t longest_label = 140;
constexpr std::size_t longest_shared = 360;

/// A result file may hold any text in place of a spec.
Spec parse_or_keep(const std::string& text) {
  try {
    return parse_spec(text);
  } catch (const InputError&) {
    return {.text = text};
  }
}

/// Rates such as 5/6 have a slash too.
void find_paths(Spec& spec, std::vector<std::string*>& paths) {
  const std::size_t slash = spec.text.find('/');
  if (slash != std::string::npos && spec.text.size() <= longest_path &&
      !parse_real(spec.text.substr(0, slash)))
    paths.push_back(&spec.text);
  for (Spec& item : spec.items) find_paths(item, paths);
}

void drop_folders(std::vector<Spec>& specs) {
  std::vector<std::string*> places;
  for (Spec& spec : specs) find_paths(spec, places);
  std::vector<std::string> paths;
  paths.reserve(places.size());
  for (const std::string* place : places) paths.push_back(*place);
  paths = shorten_paths(paths);
  for (std::size_t i = 0; i < places.size(); ++i) *places[i] = paths[i];
}

/// Items of different specs match by their keys, or else by their places.
std::string slot_of(const Spec& call, std::size_t place) {
  return call.items[place].key.empty() ? std::to_string(place) : '=' + call.items[place].key;
}

/// One "..." stands for a run of unnamed items, and also for all named ones.
void leave_out(Spec& call, const std::vector<bool>& is_dropped) {
  std::vector<Spec> kept;
  bool is_marked = false;
  for (std::size_t i = 0; i < call.items.size(); ++i) {
    if (!is_dropped[i]) {
      kept.push_back(std::move(call.items[i]));
    } else if (call.items[i].key.empty()) {
      if (i == 0 || !is_dropped[i - 1]) kept.push_back({.text = ellipsis});
      is_marked = true;
    }
  }
  if (!is_marked && kept.size() < call.items.size()) kept.push_back({.text = ellipsis});
  call.items = std::move(kept);
}

/// Takes out of calls of one name what they all have, and gives it. Sizes, as in bch(255,239),
/// stay.
Spec take_shared(const std::vector<Spec*>& calls) {
  std::map<std::string, std::vector<Spec*>> slots;
  for (Spec* call : calls) {
    for (std::size_t i = 0; i < call->items.size(); ++i)
      slots[slot_of(*call, i)].push_back(&call->items[i]);
  }
  Spec shared = *calls[0];
  std::set<std::string> equal_slots;
  std::vector<bool> differs(shared.items.size());
  for (std::size_t i = 0; i < shared.items.size(); ++i) {
    const std::vector<Spec*>& items = slots[slot_of(shared, i)];
    const auto all_are = [&](const auto& test) {
      return items.size() == calls.size() && std::ranges::all_of(items, test);
    };
    Spec& first = shared.items[i];
    if (all_are([&](const Spec* item) { return *item == first; })) {
      if (!first.key.empty() || !parse_real(first.text)) equal_slots.insert(slot_of(shared, i));
    } else if (all_are([&](const Spec* item) {
                 return item->kind == Spec::Kind::call && item->text == first.text;
               })) {
      first = take_shared(items);
    } else {
      differs[i] = true;
    }
  }
  // What only the others have is a difference too.
  if (slots.size() > shared.items.size()) {
    shared.items.push_back({.key = ellipsis});
    differs.push_back(true);
  }
  leave_out(shared, differs);
  for (Spec* call : calls) {
    std::vector<bool> is_shared(call->items.size());
    for (std::size_t i = 0; i < is_shared.size(); ++i)
      is_shared[i] = equal_slots.contains(slot_of(*call, i));
    leave_out(*call, is_shared);
  }
  return shared;
}

std::string without_middle(const std::string& text, std::size_t longest) {
  if (text.size() <= longest + 3) return text;
  std::size_t tail = text.size() - longest / 3;
  while (tail < text.size() && (text[tail] & 0xC0) == 0x80) ++tail;  // inside a UTF-8 letter
  return abbreviate(text, longest - longest / 3) + text.substr(tail);
}

/// Of the specs that have the name of the one at `first`.
void shorten_family(const std::vector<Spec>& specs, std::size_t first, ShortSpecs& result) {
  std::map<std::size_t, Spec> family;
  std::vector<Spec*> calls;
  for (std::size_t i = first; i < specs.size(); ++i) {
    if (specs[i].kind == Spec::Kind::call && specs[i].text == specs[first].text)
      calls.push_back(&(family[i] = specs[i]));
  }
  if (calls.size() < 2) return;
  const Spec shared = take_shared(calls);
  if (to_string(*calls[0]).size() + least_saving > result.labels[first].size()) return;
  for (const auto& [i, spec] : family) result.labels[i] = to_string(spec);
  result.shared.push_back(without_middle(to_string(shared), longest_shared));
}

void number_twins(const std::vector<std::string>& specs, std::vector<std::string>& labels) {
  std::map<std::string, std::map<std::string, std::size_t>> numbers;  // by label and spec
  for (std::size_t i = 0; i < specs.size(); ++i) {
    auto& twins = numbers[labels[i]];
    twins.try_emplace(specs[i], twins.size() + 1);
  }
  for (std::size_t i = 0; i < specs.size(); ++i) {
    const auto& twins = numbers.at(labels[i]);
    if (twins.size() > 1) labels[i] += fmt::format(" #{}", twins.at(specs[i]));
  }
}

}  // namespace

std::vector<std::string> ShortSpecs::notes() const {
  std::vector<std::string> lines = shared;
  for (std::string& line : lines) line.insert(0, "in common: ");
  return lines;
}

ShortSpecs shorten_specs(const std::vector<std::string>& specs) {
  std::vector<Spec> parsed(specs.size());
  std::ranges::transform(specs, parsed.begin(), parse_or_keep);
  drop_folders(parsed);
  ShortSpecs result;
  for (const Spec& spec : parsed) result.labels.push_back(to_string(spec));
  std::set<std::string> names;
  for (std::size_t i = 0; i < parsed.size(); ++i) {
    if (parsed[i].kind == Spec::Kind::call && names.insert(parsed[i].text).second)
      shorten_family(parsed, i, result);
  }
  for (std::string& label : result.labels) label = without_middle(label, longest_label);
  number_twins(specs, result.labels);
  return result;
}

ShortSpecs fit_specs(const std::vector<std::string>& specs) {
  const auto fits = [](const std::string& spec) { return spec.size() <= longest_whole_label; };
  return std::ranges::all_of(specs, fits) ? ShortSpecs{specs} : shorten_specs(specs);
}

std::vector<std::string> shorten_paths(const std::vector<std::string>& paths) {
  std::map<std::string_view, std::size_t> paths_with_ending;
  for (const std::string_view path : std::set<std::string_view>(paths.begin(), paths.end())) {
    for (std::size_t at = 0; (at = path.find('/', at)) != std::string_view::npos; ++at)
      ++paths_with_ending[path.substr(at)];
  }
  std::vector<std::string> shortened = paths;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::string_view path = paths[i];
    for (std::size_t at = path.size(); at-- > 4;) {  // fewer letters are no longer than the dots
      if (path[at] != '/' || paths_with_ending[path.substr(at)] > 1) continue;
      shortened[i] = ellipsis + std::string(path.substr(at));
      break;
    }
  }
  return shortened;
}

}  // namespace fecsim
