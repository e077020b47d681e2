#include "fecsim/experiments/experiment.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>

#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/number_lines.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::size_t max_file_bytes = 16 << 20;
constexpr std::size_t max_key_parts = 100;

const std::vector<std::string>& top_keys() {
  static const std::vector<std::string> keys{"name",   "seed",    "codecs", "channels",
                                             "method", "plugins", "stop"};
  return keys;
}

// The parser follows the parts of a key by recursion, and sets no limit to them.
void refuse_endless_keys(const std::string& text, const std::string& path) {
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++number;
    for (const std::string_view piece : split_words(line, ",=#")) {
      if (static_cast<std::size_t>(std::count(piece.begin(), piece.end(), '.')) > max_key_parts &&
          piece.find("....") == std::string_view::npos) {
        throw InputError(fmt::format("{}:{}: more than {} dots in one key or value", path, number,
                                     max_key_parts));
      }
    }
  }
}

std::string hint_for(std::string_view line) {
  const std::string_view value = trim(line.substr(line.find('=') + 1));
  const std::size_t comma = value.find(',');
  if (comma != std::string_view::npos && parse_integer(value.substr(0, comma))) {
    return "; write numbers with a decimal point and without commas";
  }
  const bool lacks_quotes =
      value.find_first_of("\"'") == std::string_view::npos && !parse_real(value);
  return lacks_quotes && line.find('=') != std::string_view::npos
             ? "; names and specs need \"quotes\""
             : "";
}

/// Undoes what a word processor or a page of Markdown adds. Lines keep their numbers.
std::string as_typed(const std::string& text) {
  std::string typed;
  for (const std::string_view line : split_lines(text))
    typed.append(is_code_fence(line) ? "" : line) += '\n';
  return untypeset(typed);
}

toml::table parse_toml(const std::string& text, const std::string& path) {
  refuse_endless_keys(text, path);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    const std::string plain = as_typed(text);
    try {
      return toml::parse(plain);
    } catch (const toml::parse_error& error) {
      const std::vector<std::string_view> lines = split_lines(plain);
      const std::size_t number =
          std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
      throw InputError(fmt::format("{}:{}: not valid TOML: {}{}", path, number, error.description(),
                                   hint_for(lines[number - 1])));
    }
  }
}

class Reader {
 public:
  explicit Reader(const std::string& path) : path_(path) {}

  Experiment read(const toml::table& table) {
    experiment_.name = std::filesystem::path(path_).stem();
    for_each_key(table, top_keys(), "", [this](const std::string& key, const toml::node& node) {
      if (key == "codecs") return read_specs(key, node, experiment_.codecs);
      if (key == "channels") return read_specs(key, node, experiment_.channels);
      if (key == "plugins") return read_specs(key, node, experiment_.plugins);
      if (key == "stop") return read_stop(node);
      const std::string value = scalar(key, node);
      blaming(origin(node), [&] {
        if (key == "name") experiment_.name = trim(value);
        if (key == "seed") experiment_.seed = parse_seed(value);
        if (key == "method") experiment_.method = parse_method(value);
      });
    });
    return experiment_;
  }

 private:
  template <typename Place>
  std::string origin(const Place& place) const {
    return fmt::format("{}:{}", path_, place.source().begin.line);
  }

  template <typename Visit>
  void for_each_key(const toml::table& table, const std::vector<std::string>& keys,
                    std::string_view section, const Visit& visit) const {
    std::set<std::size_t> seen;
    for (const auto& [key, node] : table) {
      const auto index = find_name(key.str(), keys);
      if (!index) {
        throw InputError(fmt::format("{}: unknown key '{}'{}; {}", origin(key),
                                     abbreviate(key.str()), section, way_out(key.str(), keys)));
      }
      if (!seen.insert(*index).second) {
        throw InputError(fmt::format("{}: {} is given twice", origin(key), keys[*index]));
      }
      visit(keys[*index], node);
    }
  }

  static std::string way_out(std::string_view key, const std::vector<std::string>& keys) {
    if (find_name(key, StopRule::keys())) return "it belongs under [stop]";
    if (find_name(key, top_keys())) return "it belongs above [stop]";
    return suggest(key, keys);
  }

  std::string scalar(const std::string& key, const toml::node& node) const {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
    if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
    throw InputError(fmt::format("{}: {} must be one number or string", origin(node), key));
  }

  void read_specs(const std::string& key, const toml::node& node, std::vector<SpecText>& specs) {
    const auto add = [&](const toml::node& item) {
      if (!item.is_string()) {
        throw InputError(
            fmt::format("{}: {} must be a list of \"quoted\" strings", origin(item), key));
      }
      specs.push_back({item.as_string()->get(), origin(item)});
    };
    if (!node.is_array()) return add(node);
    for (const toml::node& item : *node.as_array()) add(item);
    if (specs.empty() && key != "plugins")
      throw InputError(fmt::format("{}: {} is empty", origin(node), key));
  }

  void read_stop(const toml::node& stop) {
    if (!stop.is_table()) throw InputError(origin(stop) + ": stop must be a section, [stop]");
    for_each_key(*stop.as_table(), StopRule::keys(), " in [stop]",
                 [this](const std::string& key, const toml::node& node) {
                   const std::string value = scalar(key, node);
                   blaming(origin(node), [&] { experiment_.stop.set(key, value); });
                 });
  }

  const std::string& path_;
  Experiment experiment_;
};

toml::array to_array(const std::vector<SpecText>& specs) {
  toml::array array;
  for (const SpecText& spec : specs) array.push_back(spec.text);
  return array;
}

}  // namespace

Experiment load_experiment(const std::string& path) {
  return parse_experiment(read_text_file(path, max_file_bytes), path);
}

Experiment parse_experiment(const std::string& text, const std::string& path) {
  Experiment experiment = Reader(path).read(parse_toml(text, path));
  experiment.source_text = text;
  return experiment;
}

std::string to_toml(const Experiment& experiment) {
  toml::table stop;
  const auto add = [&](const char* key, const auto& value) {
    using Value = std::remove_cvref_t<decltype(*value)>;
    using Stored = std::conditional_t<std::is_integral_v<Value>, std::int64_t, double>;
    if (value) stop.insert(key, static_cast<Stored>(*value));
  };
  add("frame_errors", experiment.stop.frame_errors);
  add("miscorrections", experiment.stop.miscorrections);
  add("silent", experiment.stop.silent);
  add("max_frames", experiment.stop.max_frames);
  add("max_seconds", experiment.stop.max_seconds);
  add("min_fer", experiment.stop.min_fer);
  toml::table table{{"name", experiment.name},
                    {"seed", static_cast<std::int64_t>(experiment.seed)},
                    {"codecs", to_array(experiment.codecs)},
                    {"channels", to_array(experiment.channels)},
                    {"method", experiment.method ? to_string(*experiment.method) : "auto"},
                    {"stop", stop}};
  if (!experiment.plugins.empty()) table.insert("plugins", to_array(experiment.plugins));
  std::ostringstream text;
  text << table << '\n';
  return text.str();
}

std::uint64_t parse_seed(std::string_view text) {
  const auto seed = parse_integer(text);
  if (!seed || *seed < 0) {
    throw InputError(
        fmt::format("seed must be a whole number from 0 to 2^63 - 1, not '{}'", abbreviate(text)));
  }
  return *seed;
}

}  // namespace fecsim
