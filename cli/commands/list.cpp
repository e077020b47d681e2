#include <fmt/format.h>

#include <algorithm>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim::cli {
namespace {

std::string describe(const Declaration& declaration) {
  std::string text = fmt::format("  {}: {}\n", declaration.name, declaration.summary);
  for (const Parameter& parameter : declaration.parameters) {
    std::string terms = parameter.allowed();
    if (parameter.default_value) terms += "; default " + *parameter.default_value;
    if (!parameter.is_required && !parameter.default_value) terms += "; optional";
    text += fmt::format("      {:<11} {} ({})\n", parameter.name, parameter.help, terms);
  }
  if (!declaration.examples.empty()) text += "    Example: " + declaration.examples[0] + '\n';
  return text;
}

/// Each summary as far as its first semicolon; two on a line where both fit.
std::string family_lines(const std::vector<const Declaration*>& family) {
  constexpr std::size_t column = 47;
  std::vector<std::string> entries;
  for (const Declaration* declaration : family) {
    const std::string& summary = declaration->summary;
    entries.push_back(
        fmt::format("{}: {}", declaration->name, printable(summary.substr(0, summary.find(';')))));
  }
  std::string text;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i + 1 < entries.size() && std::max(entries[i].size(), entries[i + 1].size()) <= column) {
      text += fmt::format("    {:<{}}  {}\n", entries[i], column, entries[i + 1]);
      ++i;
    } else {
      text += fmt::format("    {}\n", entries[i]);
    }
  }
  return text;
}

std::string overview(const std::string& kind, const std::vector<Declaration>& declarations) {
  std::vector<std::string> families;
  std::map<std::string, std::vector<const Declaration*>> members;
  for (const Declaration& declaration : declarations) {
    if (!members.contains(declaration.family)) families.push_back(declaration.family);
    members[declaration.family].push_back(&declaration);
  }
  std::string text = kind + ":\n";
  for (const std::string& family : families)
    text += fmt::format("  {}\n{}", printable(family), family_lines(members[family]));
  return text + '\n';
}

/// For a word that is no name, such as 5g or viterbi: the codecs and channels that speak of it.
std::vector<std::string> names_that_mention(const Registry& registry, const std::string& word) {
  std::vector<std::string> names;
  for (const auto* declarations : {&registry.codecs(), &registry.channels()}) {
    for (const Declaration& declaration : *declarations) {
      if (fold_name(describe(declaration)).find(fold_name(word)) != std::string::npos)
        names.push_back(declaration.name);
    }
  }
  return names;
}

int list(const Invocation& invocation) {
  const Registry& registry = invocation.registry;
  if (invocation.operands.empty()) {
    print(overview("Codecs", registry.codecs()) + overview("Channels", registry.channels()) +
          "fecsim list NAME says more, and gives the parameters.\n");
    return done;
  }
  std::string text;
  std::vector<std::string> names;
  for (const auto* declarations : {&registry.codecs(), &registry.channels()}) {
    for (const Declaration& declaration : *declarations) {
      names.push_back(declaration.name);
      if (find_name(declaration.name, invocation.operands)) text += describe(declaration) + '\n';
    }
  }
  for (const std::string& name : invocation.operands) {
    const std::vector<std::string> related = names_that_mention(registry, name);
    if (!find_name(name, names) && !related.empty()) {
      throw InputError(fmt::format("unknown codec or channel '{}'; it is mentioned under {}",
                                   abbreviate(name), join(related, ", ")));
    }
    look_up_name("codec or channel", name, names);
  }
  text.pop_back();
  print(text);
  return done;
}

}  // namespace

Command list_command() {
  return {"list",
          "List the codecs and channels, or the parameters of some",
          "[NAME...]",
          0,
          SIZE_MAX,
          {},
          {"fecsim list", "fecsim list bch awgn"},
          list};
}

}  // namespace fecsim::cli
