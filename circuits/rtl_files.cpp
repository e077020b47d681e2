#include "fecsim/circuits/rtl_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "fecsim/circuits/hdl/languages.hpp"
#include "fecsim/circuits/signed_files.hpp"
#include "fecsim/circuits/test_vectors.hpp"
#include "fecsim/core/error.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::size_t longest_module_name = 100;

/// One rule for both languages. A suffix always follows, so a reserved word does no harm.
void require_identifier(const std::string& name) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_allowed = [&](char c) {
    return is_letter(c) || (c >= '0' && c <= '9') || c == '_';
  };
  if (!name.empty() && name.size() <= longest_module_name && is_letter(name[0]) &&
      std::ranges::all_of(name, is_allowed) && (name + '_').find("__") == std::string::npos)
    return;
  throw InputError(fmt::format(
      "--name '{}' is no identifier in Verilog and VHDL: start with a letter, and use up to {} "
      "letters and digits, with single underscores between them",
      printable(abbreviate(name)), longest_module_name));
}

void make_rtl_folder(const std::string& folder) {
  if (folder.empty()) throw InputError("the name of the output folder is empty");
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("{}: cannot make this folder: {}", folder, error.message()));
}

std::string describe_circuit(const CodeCircuits& circuits, CircuitPart part, hdl::Form form) {
  const CodeInfo& code = circuits.code().codec->info();
  std::string text = fmt::format(
      "The {} of {}{}.\nThe top bit of a port is the first that fecsim encode reads or prints{}.\n",
      to_string(part), circuits.code().spec,
      circuits.has_forms(part) ? fmt::format(", in the {} form", to_string(form)) : "",
      code.symbol_bits > 1 ? fmt::format("; a symbol has {} bits", code.symbol_bits) : "");
  if (part == CircuitPart::encoder) return text;
  return text +
         fmt::format(
             "It corrects {} and detects {}. A repair, also of a check bit, raises corrected;"
             "\nan error that it cannot repair raises failed.\n",
             code.corrects, code.detects);
}

std::string describe_coverage(const TestVectors& vectors) {
  return fmt::format("{} vectors, {}", with_thousands(vectors.count),
                     vectors.complete_weight == 0
                         ? "with random error patterns"
                         : fmt::format("with every error pattern up to weight {} and random others",
                                       vectors.complete_weight));
}

std::string bench_command(const RtlRequest& request) {
  return fmt::format(
      fmt::runtime(request.language == Language::verilog
                       ? "iverilog -o {0}_tb {0}_encoder.v {0}_decoder.v {0}_tb.v && vvp {0}_tb"
                       : "ghdl -c {0}_encoder.vhd {0}_decoder.vhd {0}_tb.vhd -r {0}_tb"),
      request.name);
}

}  // namespace

WrittenRtl write_rtl(const CodeCircuits& circuits, const RtlRequest& request) {
  require_identifier(request.name);
  const bool is_verilog = request.language == Language::verilog;
  const std::string extension = is_verilog ? ".v" : ".vhd";
  const std::string_view marker = is_verilog ? "//" : "--";
  const NamedCodec& code = circuits.code();
  const TestVectors vectors = make_test_vectors(*code.codec, request.vectors_per_weight);

  WrittenRtl written{{}, describe_coverage(vectors), bench_command(request)};
  std::vector<std::string> texts;
  const auto add = [&](const std::string& file, std::string text) {
    written.paths.push_back(std::filesystem::path(request.folder) / file);
    texts.push_back(std::move(text));
  };
  for (const CircuitPart part : {CircuitPart::encoder, CircuitPart::decoder}) {
    const hdl::Module circuit = circuits.build(part, request.form, request.name);
    add(circuit.name() + extension,
        signed_file(marker, request.generator, describe_circuit(circuits, part, request.form),
                    is_verilog ? to_verilog(circuit) : to_vhdl(circuit)));
  }
  const hdl::Bench bench{request.name, code.codec->info().frame_bits(),
                         code.codec->info().message_bits(), vectors.count};
  add(request.name + "_tb" + extension,
      signed_file(marker, request.generator,
                  fmt::format("The test bench of {}. It ends with PASS, or fails.\nRun it in this "
                              "folder: {}",
                              code.spec, written.bench_command),
                  is_verilog ? verilog_bench(bench) : vhdl_bench(bench)));
  add(request.name + "_vectors.txt",
      signed_file("//", request.generator,
                  fmt::format("For {}: {}.\nIn hexadecimal: message, word, received word, decoded "
                              "message, and 1 (clean), 2 (corrected) or 4 (failed).",
                              code.spec, written.coverage),
                  vectors.lines));

  make_rtl_folder(request.folder);
  for (const std::string& path : written.paths) require_untouched(path);
  for (std::size_t i = 0; i < texts.size(); ++i) write_file(written.paths[i], texts[i]);
  return written;
}

}  // namespace fecsim
