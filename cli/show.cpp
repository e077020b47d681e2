#include "fecsim/cli/command.hpp"
#include "fecsim/cli/terminal.hpp"
#include "fecsim/results/record_table.hpp"
#include "fecsim/results/result_file.hpp"

namespace fecsim::cli {
namespace {

int show(const Invocation& invocation) {
  const Format format = invocation.format();
  const std::vector<Record> records = read_results(invocation.operands[0]).records;
  if (format == Format::table) {
    RecordTable table;
    for (const Record& record : records) table.fit(record.codec, record.channel);
    print(table.header());
    for (const Record& record : records) print(table.line(record));
    return done;
  }
  std::vector<Row> rows;
  rows.reserve(records.size());
  for (const Record& record : records) rows.push_back(to_row(record));
  print(format_rows(rows, format));
  return done;
}

}  // namespace

Command show_command() {
  return {"show",          "Print the records of a result file", "FILE.h5", 1, 1,
          {format_flag()}, {"fecsim show bch.h5 --format csv"},  show};
}

}  // namespace fecsim::cli
