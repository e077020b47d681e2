#include <fmt/core.h>

#include "fecsim/cli/command.hpp"
#include "fecsim/cli/terminal.hpp"
#include "fecsim/core/text.hpp"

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

int list(const Invocation& invocation) {
  const Registry& registry = invocation.registry;
  std::string text;
  std::vector<std::string> names;
  for (const auto& [heading, declarations] :
       {std::pair{"Codecs", &registry.codecs()}, {"Channels", &registry.channels()}}) {
    if (invocation.operands.empty()) text += fmt::format("{}:\n\n", heading);
    for (const Declaration& declaration : *declarations) {
      names.push_back(declaration.name);
      if (invocation.operands.empty() || find_name(declaration.name, invocation.operands)) {
        text += describe(declaration) + '\n';
      }
    }
  }
  for (const std::string& name : invocation.operands) {
    if (find_name(name, names)) continue;
    throw InputError(
        fmt::format("unknown codec or channel '{}'; {}", abbreviate(name), suggest(name, names)));
  }
  text.pop_back();
  print(text);
  return done;
}

}  // namespace

Command list_command() {
  return {"list",
          "List the codecs and channels, with their parameters",
          "[NAME...]",
          0,
          SIZE_MAX,
          {},
          {"fecsim list", "fecsim list bch awgn"},
          list};
}

}  // namespace fecsim::cli
