#include "fecsim/experiments/campaign/replay.hpp"

#include <fmt/format.h>

#include <array>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/methods/rare/check_graph.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/core/words/word_text.hpp"
#include "fecsim/experiments/plan.hpp"

namespace fecsim::cli {
namespace {

Row replay_row(const Record& record, const FailedFrame& frame, const Replay& now, Format format) {
  constexpr std::array statuses{"clean", "corrected", "failed"};
  const std::size_t most_shown = format == Format::table ? 16 : SIZE_MAX;
  Row row{{"codec", record.codec},
          {"channel", record.channel},
          count_cell("frame", frame.frame),
          {"stored_outcome", std::string(to_string(frame.outcome))},
          {"outcome", std::string(to_string(now.outcome))},
          {"errors", to_text(frame.errors, record.symbol_bits, most_shown)},
          {"decoder", std::string(statuses.at(static_cast<std::size_t>(now.status)))},
          {"corrections", to_text(now.corrections, record.symbol_bits, most_shown)}};
  if (format != Format::table) row.push_back({"received", now.received});
  return row;
}

/// For a decoder on a graph: the numbers of wrong bits and of unsatisfied checks, and the bits.
void add_structure(Row& row, const CheckGraph& graph, const BitSet& wrong) {
  const BitSet bits = graph.with_unsent_bits(wrong);
  const std::size_t unsatisfied = graph.unsatisfied_by(bits).size();
  std::string name = fmt::format("({},{})", bits.size(), unsatisfied);
  name = bits.empty() ? "none"
         : graph.is_structure(bits.size(), unsatisfied)
             ? fmt::format("{} {} at {}", name, unsatisfied == 0 ? "codeword" : "trapping set",
                           fmt::join(bits, " "))
             : name + " scattered";
  row.push_back({"structure", name});
}

int replay(Invocation& invocation) {
  const bool as_words = fold_name(invocation.value("format").value_or("")) == "words";
  const Format format = as_words ? Format::table : invocation.format();
  PointBuilder builder(invocation.registry);
  std::vector<Row> rows;
  std::size_t changed = 0;
  for (const Record& record : invocation.results().records) {
    std::optional<CheckGraph> graph;
    for (const FailedFrame& frame : record.tally().failures) {
      const Point point = builder.build(name_of(record));
      const CodeInfo& code = point.code();
      if (code.n != record.n || code.k != record.k || code.symbol_bits != record.symbol_bits ||
          code.alphabet != record.alphabet)
        throw InputError(record.codec + " no longer has the size that it was simulated with");
      const Replay now = replay_frame(point, frame);
      changed += now.outcome != frame.outcome ? 1 : 0;
      rows.push_back(replay_row(record, frame, now, format));
      if (dynamic_cast<const HasCheckRows*>(point.codec.codec.get()) != nullptr) {
        if (!graph) graph.emplace(*point.codec.codec);
        add_structure(rows.back(), *graph, now.wrong_bits);
      }
      if (!as_words) continue;
      print(printable(fmt::format("# {} on {}, frame {}: {}", record.codec, record.channel,
                                  frame.frame, to_string(now.outcome))) +
            '\n' + now.received + '\n');
    }
  }
  if (!as_words) print(format_rows(rows, format));
  if (rows.empty()) log_note("no failing frame is stored");
  if (changed > 0)
    log_note(fmt::format("{} of {} frames now end otherwise than stored", changed, rows.size()));
  return done;
}

}  // namespace

Command replay_command() {
  return {"replay",
          "Decode the stored failing frames again, and show what happens",
          "FILE.h5",
          1,
          1,
          {{"format", "FORMAT", "table (the default), csv, json, or words as decode reads them"},
           only_flag()},
          {"fecsim replay bch.h5",
           "fecsim replay bch.h5 --format words | fecsim decode 'bch(255,239)'"},
          replay};
}

}  // namespace fecsim::cli
