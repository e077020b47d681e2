// Run by the build: writes the man page and the bash completion from the commands' declarations.
#include <fmt/format.h>

#include "fecsim/circuits/code_circuits.hpp"
#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/experiments/simulator.hpp"

namespace fecsim::cli {
namespace {

std::string roff(std::string_view text) {
  return "\\&" + replace_all(replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

std::string man_entry(std::string_view term, std::string_view meaning) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(trim(term)), roff(meaning));
}

std::string man_page() {
  std::string text = fmt::format(
      ".TH FECSIM 1 \"\" \"fecsim {}\"\n.SH NAME\nfecsim \\- simulate error-correcting codes\n"
      ".SH SYNOPSIS\n\\fBfecsim\\fR \\fICOMMAND\\fR [\\fIflags\\fR]\n.SH DESCRIPTION\n"
      "fecsim measures how often a code fails on a channel, how often it fails silently, and how "
      "sure that figure is. A SPEC names a codec or channel, as in bch(255,239); any parameter may "
      "be a list [a, b], a range start:step:stop or log(first, last, count).\n.SH COMMANDS\n",
      version());
  for (const Command& command : all_commands()) {
    text += fmt::format(".SS {} {}\n{}.\n", command.name, roff(command.operands),
                        roff(command.summary));
    for (const Flag& flag : command.flags) {
      const std::string letter = flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "";
      text += man_entry(fmt::format("{}--{} {}", letter, flag.name, flag.value), flag.help);
    }
    for (const std::string& example : command.examples)
      text += ".PP\n.EX\n" + roff(example) + "\n.EE\n";
  }
  const Registry registry = builtin_registry();
  for (const auto& [heading, declarations] :
       {std::pair{"CODECS", &registry.codecs()}, {"CHANNELS", &registry.channels()}}) {
    text += fmt::format(".SH {}\n\\fBfecsim list\\fR gives their parameters.\n", heading);
    for (const Declaration& declared : *declarations)
      text += man_entry(declared.name, declared.summary);
  }
  return text + ".SH ENVIRONMENT\n" +
         man_entry("FECSIM_PLUGIN_PATH", "Plugin libraries, or folders of them, between colons.") +
         man_entry("FECSIM_SIMD", "An instruction set to use in place of the best, such as avx2.") +
         ".SH EXIT STATUS\n0 done, 1 a check or guarantee failed, 2 bad input, 3 a failure at run "
         "time, 128 + the signal when interrupted.\n";
}

std::string bash_completion() {
  std::vector<std::string> names;
  std::string cases;
  for (const Command& command : all_commands()) {
    names.push_back(command.name);
    std::vector<std::string> flags;
    flags.reserve(command.flags.size());
    for (const Flag& flag : command.flags) flags.push_back("--" + flag.name);
    cases += fmt::format("      {}) words='{}' ;;\n", command.name, join(flags, " "));
  }
  return fmt::format(R"(# shellcheck shell=bash
_fecsim() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}'
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
      --format) words='table csv json' ;;
      --method) words='auto pattern full stratified rare' ;;
      --language) words='verilog vhdl' ;;
      --form) words='{}' ;;
      --part) words='{}' ;;
      --metric) words='{}' ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _fecsim fecsim
)",
                     join(names, " "), cases, join(form_names(), " "), join(part_names(), " "),
                     join(metric_names(), " "));
}

}  // namespace
}  // namespace fecsim::cli

int main() try {
  fecsim::write_file("fecsim.1", fecsim::cli::man_page());
  fecsim::write_file("fecsim.bash", fecsim::cli::bash_completion());
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
