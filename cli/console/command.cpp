#include "fecsim/cli/console/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include <filesystem>
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/engine/workers.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/file/shard_folder.hpp"
#include "fecsim/results/shard_sets.hpp"

namespace fecsim::cli {
namespace {

namespace options = boost::program_options;

std::vector<options::option> split_into_options(const std::vector<Flag>& flags,
                                                const std::vector<std::string>& words) {
  options::options_description known;
  std::vector<std::string> names;
  for (const Flag& flag : flags) {
    const std::string name = flag.letter != 0 ? flag.name + ',' + flag.letter : flag.name;
    known.add_options()(name.c_str(), new options::untyped_value(flag.value.empty()));
    names.push_back("--" + flag.name);
  }
  try {
    // An abbreviation that works today could clash with a later flag.
    namespace style = options::command_line_style;
    return options::command_line_parser(words)
        .options(known)
        .style(style::default_style & ~style::allow_guessing)
        .run()
        .options;
  } catch (const options::unknown_option& error) {
    const std::string name = error.get_option_name().substr(0, error.get_option_name().find('='));
    throw InputError(fmt::format("unknown flag '{}'; {}", abbreviate(name), suggest(name, names)));
  } catch (const options::error& error) {
    throw InputError(error.what());
  }
}

ResultFile read_file_or_folder(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) {
    if (std::filesystem::exists(path, error) ||
        !std::filesystem::is_directory(shard_folder_of(path), error))
      return read_results(path);
    throw InputError(fmt::format("{}: not merged yet; give {} for the results so far", path,
                                 shard_folder_of(path)));
  }
  const std::vector<MergeInput> shards = read_shard_folder(path);
  ResultFile sum = merge_results(shards);
  if (sum.records.empty() || !describe_missing_shards(shards).empty())
    log_note(path + ": not all shards are finished; these are the results so far");
  return sum;
}

}  // namespace

std::vector<std::string> Invocation::values(const std::string& flag) const {
  return has(flag) ? flags.at(flag) : std::vector<std::string>();
}

std::optional<std::string> Invocation::value(const std::string& flag) const {
  return has(flag) ? std::optional(flags.at(flag).at(0)) : std::nullopt;
}

std::optional<std::uint64_t> Invocation::count(const std::string& flag, std::uint64_t min,
                                               std::uint64_t max) const {
  const auto text = value(flag);
  if (!text) return std::nullopt;
  if (const auto number = parse_count(*text); number && *number >= min && *number <= max)
    return number;
  throw InputError(fmt::format("--{} must be a whole number from {} to {}, not '{}'", flag, min,
                               max, abbreviate(*text)));
}

std::optional<double> Invocation::real(const std::string& flag, double min, double max) const {
  const auto text = value(flag);
  if (!text) return std::nullopt;
  return std::get<double>(Parameter::real("--" + flag, min, max, "").parse(*text));
}

std::vector<std::size_t> Invocation::choices(const std::string& flag,
                                             const std::vector<std::string>& names) const {
  std::vector<std::size_t> chosen;
  for (const std::string& text : has(flag) ? values(flag) : std::vector{names.at(0)}) {
    const std::size_t index = look_up_name("--" + flag, text, names);
    if (std::ranges::find(chosen, index) == chosen.end()) chosen.push_back(index);
  }
  return chosen;
}

unsigned Invocation::threads() const {
  return count("threads", 1, Workers::max_threads).value_or(0);
}

ResultFile Invocation::results(std::size_t operand) {
  ResultFile file = read_file_or_folder(operands.at(operand));
  std::vector<std::string>& folders = registry.folders;
  for (const Provenance& run : file.runs) folders.insert(folders.begin(), run.folder);
  folders.push_back(std::filesystem::path(operands[operand]).parent_path());
  std::erase_if(file.records, [](const Record& record) { return record.tally().frames() == 0; });
  const std::size_t dropped = keep_only(value("only").value_or(""), file.records);
  if (dropped > 0 && file.records.empty() && operands.size() == 1) {
    throw InputError(fmt::format("no codec or channel contains '{}'", *value("only")));
  }
  return file;
}

NamedCodec Invocation::codec() const {
  const std::vector<Spec> specs = expand_sweeps(parse_spec(operands.at(0)));
  if (specs.size() > 1) {
    throw InputError(fmt::format("{}: this command takes one code, not a sweep of {}",
                                 abbreviate(operands[0]), specs.size()));
  }
  return registry.make_codec(specs[0]);
}

Flag format_flag() {
  return {"format", "FORMAT", "table (the default), csv or json"};
}

Flag only_flag() {
  return {"only", "TEXT", "keep the points whose 'CODEC on CHANNEL' contains this"};
}

Flag shard_flag() {
  return {"shard", "I/N", "do part I, from 0, of N parts"};
}

Flag threads_flag() {
  return {"threads", "N", "threads to use; by default one for each core it may run on"};
}

std::optional<Invocation> parse_invocation(const Command& command,
                                           const std::vector<std::string>& words) {
  const std::vector<Flag>& flags = command.flags;
  Invocation invocation;
  for (const options::option& option : split_into_options(flags, words)) {
    auto& values =
        option.string_key.empty() ? invocation.operands : invocation.flags[option.string_key];
    values.push_back(option.value.empty() ? "" : option.value[0]);
  }
  if (invocation.has("help")) return std::nullopt;
  for (const Flag& flag : flags) {
    if (!flag.repeatable && invocation.values(flag.name).size() > 1) {
      throw InputError(fmt::format("--{} is given twice", flag.name));
    }
  }
  const std::size_t count = invocation.operands.size();
  if (count < command.min_operands) {
    throw InputError(fmt::format("{} needs {}, as in: {}", command.name, command.operands,
                                 command.examples.at(0)));
  }
  if (count > command.max_operands) {
    throw InputError(fmt::format(
        "unexpected '{}'; a spec or name with spaces needs quotes, and {} is used as in: {}",
        abbreviate(invocation.operands[command.max_operands]), command.name,
        command.examples.at(0)));
  }
  return invocation;
}

std::string help_text(const Command& command) {
  std::string text = fmt::format("Usage: fecsim {} {} [flags]\n\n{}.\n\nFlags:\n", command.name,
                                 command.operands, command.summary);
  for (const Flag& flag : command.flags) {
    const std::string letter = flag.letter != 0 ? fmt::format("-{},", flag.letter) : "";
    text += fmt::format("  {:3} --{:<20} {}\n", letter, flag.name + ' ' + flag.value, flag.help);
  }
  return fmt::format("{}\nExample{}:\n  {}\n", text, command.examples.size() > 1 ? "s" : "",
                     join(command.examples, "\n  "));
}

}  // namespace fecsim::cli
