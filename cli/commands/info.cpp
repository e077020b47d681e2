#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/codecs/ldpc/graphs/graph_facts.hpp"
#include "fecsim/codecs/matrices/code_matrices.hpp"
#include "fecsim/codecs/matrices/matrix_writers.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/files.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/matrix_picture.hpp"
#include "fecsim/results/tables/code_facts.hpp"
#include "fecsim/results/tables/code_structure.hpp"

namespace fecsim::cli {
namespace {

// A sweep longer than this lists only what takes no time to work out.
constexpr std::size_t max_analysed_codes = 200;

void export_matrices(const Invocation& invocation) {
  if (!invocation.has("export-h") && !invocation.has("export-g")) return;
  const NamedCodec named = invocation.codec();
  std::map<std::string, std::string> files;
  for (const auto& [flag, matrix_of] :
       {std::pair{"export-h", &check_matrix}, {"export-g", &generator_matrix}}) {
    const auto path = invocation.value(flag);
    if (!path) continue;
    const bool is_market = fold_name(*path).ends_with(".mtx");
    require_replaceable(*path, is_market ? ".mtx" : ".alist");
    if (!files.empty() && is_same_target(files.begin()->first, *path))
      throw InputError(*path + ": H and G need a file each");
    const auto matrix = matrix_of(*named.codec);
    if (!matrix)
      throw InputError(named.spec + ": not known to be linear over bits, or too large to export");
    files[*path] =
        (is_market ? to_matrix_market : to_alist)(*matrix, named.codec->info().frame_bits());
  }
  for (const auto& [path, text] : files) {
    const bool replaces = has_content(path);
    write_file(path, text);
    if (replaces) log_note("replaced " + path);
  }
}

void draw_check_matrix(const Invocation& invocation) {
  if (!invocation.has("draw-h")) return;
  const NamedCodec named = invocation.codec();
  const FigureOutput output(invocation.value("draw-h"));
  const auto* on_graph = dynamic_cast<const HasTannerGraph*>(named.codec.get());
  const auto rows = on_graph != nullptr ? on_graph->graph().rows : check_matrix(*named.codec);
  if (!rows)
    throw InputError(named.spec + ": not known to be linear over bits, or too large to draw");
  const std::uint32_t columns =
      on_graph != nullptr ? on_graph->graph().columns.size() : named.codec->info().frame_bits();
  output.draw(matrix_picture_script(named.spec, *rows, columns, output.canvas().medium));
}

int info(const Invocation& invocation) {
  const Format format = invocation.format();
  // Programs read the other formats, and rely on every field.
  const bool with_slow_facts = invocation.has("all") || format != Format::table;
  bool has_omitted = false;
  const auto facts_of = [&](const NamedCodec& named, Detail detail) {
    if (!with_slow_facts && detail != Detail::declared && !has_omitted &&
        (has_slow_facts(*named.codec) || has_slow_leaders(named.codec->info()))) {
      has_omitted = true;
      log_note(
          "left out what takes long to count, such as ones_in_g or coset_leaders; --all adds it");
    }
    return code_facts(named, detail, with_slow_facts);
  };
  const Spec written = parse_spec(invocation.operands[0]);
  const std::vector<Spec> specs = expand_sweeps(written);
  export_matrices(invocation);
  draw_check_matrix(invocation);
  if (specs[0] == written) {
    const Detail detail = format == Format::table ? Detail::readable : Detail::whole;
    print(format_row(facts_of(invocation.codec(), detail), format));
    return done;
  }
  Detail detail = format == Format::json ? Detail::whole : Detail::numbers;
  if (specs.size() > max_analysed_codes) detail = Detail::declared;
  std::vector<Row> rows;
  rows.reserve(specs.size());
  for (const Spec& spec : specs)
    rows.push_back(facts_of(invocation.registry.make_codec(spec), detail));
  print(format_rows(rows, format));
  return done;
}

}  // namespace

Command info_command() {
  return {
      "info",
      "Print the facts of a code, or a row for each code of a sweep",
      "SPEC",
      1,
      1,
      {format_flag(),
       {"export-h", "FILE", "write the parity-check matrix: MatrixMarket for .mtx, or else alist"},
       {"export-g", "FILE", "the same for the generator matrix"},
       {"draw-h", "FIG", "draw the parity-check matrix, as .svg, .png or .pdf"},
       {"all", "", "add the slow facts to the table; JSON and CSV always have them"}},
      {"fecsim info 'bch(127,64)'", "fecsim info 'bch(n=1023, t=1:1:8)'"},
      info};
}

}  // namespace fecsim::cli
