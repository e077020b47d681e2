#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/results/check/coding_gain.hpp"
#include "fecsim/results/file/result_file.hpp"
#include "fecsim/results/tables/failures_in_time.hpp"
#include "fecsim/results/tables/record_table.hpp"
#include "fecsim/results/tables/retransmission.hpp"

namespace fecsim::cli {
namespace {

/// What the flags add to each record.
DerivedFigures derive_figures(const Invocation& invocation, const Record& record) {
  const auto frames_per_second = invocation.real("fit", 1e-30, 1e30);
  DerivedFigures figures =
      frames_per_second ? failures_in_time(record, *frames_per_second) : DerivedFigures();
  if (const auto round_trip = invocation.real("arq", 1, 1e15)) {
    const DerivedFigures more = retransmission_figures(record, *round_trip);
    figures.insert(figures.end(), more.begin(), more.end());
  }
  return figures;
}

int show(Invocation& invocation) {
  const Format format = invocation.format();
  if (invocation.has("gain") && (invocation.has("fit") || invocation.has("arq")))
    throw InputError("--gain prints curves, and --fit or --arq points; give one of them");
  const std::vector<Record> records = invocation.results().records;
  if (const auto warning = describe_missing_estimates(records)) log_warning(*warning);
  if (const auto ber = invocation.real("gain", 1e-300, 0.4)) {
    print(format_rows(coding_gains(records, *ber, invocation.registry), format));
    return done;
  }
  if (format == Format::table) {
    if (const auto note = describe_silent_theory(records)) log_note(*note);
    print(format_records(records,
                         [&](const Record& record) { return derive_figures(invocation, record); }));
    return done;
  }
  std::vector<Row> rows;
  rows.reserve(records.size());
  for (const Record& record : records) {
    Row& row = rows.emplace_back(to_row(record));
    for (const DerivedFigure& figure : derive_figures(invocation, record))
      add_estimate(row, figure.name, figure.value);
  }
  print(format_rows(rows, format));
  return done;
}

}  // namespace

Command show_command() {
  return {"show",
          "Print the records of a result file",
          "FILE.h5",
          1,
          1,
          {format_flag(),
           {"gain", "BER", "print each radio curve's coding gain in dB at this bit error rate"},
           {"fit", "RATE", "add failures per 10^9 hours, if RATE frames a second meet the channel"},
           {"arq", "N",
            "add the throughput of resending detected frames, with a round trip of N frames"},
           only_flag()},
          {"fecsim show bch.h5 --format csv", "fecsim show bch.h5 --fit 1e8"},
          show};
}

}  // namespace fecsim::cli
