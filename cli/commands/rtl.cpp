#include <fmt/format.h>

#include "fecsim/circuits/rtl_files.hpp"
#include "fecsim/circuits/test_vectors.hpp"
#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/experiments/simulator.hpp"

namespace fecsim::cli {
namespace {

int rtl(const Invocation& invocation) {
  const CodeCircuits circuits(invocation.codec());
  const std::optional<std::string> folder = invocation.value("output");
  if (!folder) throw InputError("rtl needs -o DIR, the folder for its files");
  const RtlRequest request{
      *folder,
      invocation.value("name").value_or(circuits.default_name()),
      static_cast<Language>(invocation.choices("language", {"verilog", "vhdl"})[0]),
      static_cast<hdl::Form>(invocation.choices("form", form_names())[0]),
      invocation.count("vectors", 1, 100'000'000)
          .value_or(default_vectors_per_weight(circuits.code().codec->info())),
      "fecsim " + version()};
  if (invocation.has("form") && !circuits.has_forms(CircuitPart::decoder))
    log_note(circuits.code().spec + " has one form only; --form is for double errors");

  const WrittenRtl written = write_rtl(circuits, request);
  for (const std::string& path : written.paths) print(path + '\n');
  log_note(fmt::format("the test bench has {}; in that folder, run: {}", written.coverage,
                       written.bench_command));
  return done;
}

}  // namespace

Command rtl_command() {
  return {"rtl",
          "Write a code's encoder and decoder as circuits, with a test bench",
          "SPEC",
          1,
          1,
          {{"output", "DIR", "the folder for the files", 'o'},
           {"name", "NAME", "gives NAME_encoder and NAME_decoder; by default from the spec"},
           {"language", "HDL", "verilog, the default, or vhdl"},
           {"form", "FORM", "for double errors: direct, the default, table or published"},
           {"vectors", "N", "test vectors of each weight up to 3; 1,000 or 5,000 by default"}},
          {"fecsim rtl 'secded(72,64, layout=hsiao)' -o rtl --name ecc"},
          rtl};
}

}  // namespace fecsim::cli
