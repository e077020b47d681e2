#include <fmt/format.h>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/experiments/design/code_design.hpp"
#include "fecsim/experiments/design/ladders.hpp"
#include "fecsim/results/tables/code_facts.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim::cli {
namespace {

constexpr double least_design_target = 1e-250;

DesignRequest read_design_request(const Invocation& invocation) {
  const auto bits = invocation.count("k", 1, max_design_bits);
  const auto channel = invocation.value("channel");
  const auto fer = invocation.real("fer", least_design_target, 1);
  if (!bits || !channel || !fer)
    throw InputError(
        "design needs --k, --channel and --fer, as in --k 512 --channel 'bsc(1e-4)' --fer 1e-15");
  DesignRequest request{static_cast<std::uint32_t>(*bits), parse_spec(*channel), *fer,
                        invocation.real("silent", least_design_target, 1)};
  request.most_answers = invocation.count("top", 1, 100).value_or(request.most_answers);
  return request;
}

Row answer_row(const DesignAnswer& answer, Format format) {
  const CodeInfo& code = answer.codec.codec->info();
  Row row{{"codec", answer.codec.spec},  count_cell("n", code.n),
          count_cell("k", code.k),       count_cell("symbol_bits", code.symbol_bits),
          {"rate", code.rate()},         check_bits_cell(code),
          count_cell("t", code.corrects)};
  for (const auto& [name, basis, known] : {std::tuple{"fer", "fer_basis", answer.fer},
                                           {"silent_rate", "silent_basis", answer.silent}}) {
    format == Format::table ? row.push_back({name, describe_rate(known.rate)})
                            : add_estimate(row, name, known.rate);
    row.push_back({basis, std::string(to_string(known.basis))});
  }
  return row;
}

int design(const Invocation& invocation) {
  const Format format = invocation.format();
  const DesignRequest request = read_design_request(invocation);
  Workers workers(invocation.threads());
  const Design found = design_codes(request, invocation.registry, workers);
  std::vector<Row> rows;
  rows.reserve(found.answers.size());
  for (const DesignAnswer& answer : found.answers) rows.push_back(answer_row(answer, format));
  print(format_rows(rows, format));
  if (!found.unsettled.empty()) {
    log_note(
        "these may meet the targets too, with no more check bits, but sampling could not show "
        "it: " +
        abbreviate(join(found.unsettled, ", "), 240));
  }
  if (!rows.empty()) return done;
  log_error(
      fmt::format("no code of the algebraic families with up to {} check bits is known "
                  "to meet these targets",
                  request.most_check_bits()));
  return check_failed;
}

}  // namespace

Command design_command() {
  return {"design",
          "Find the codes with the fewest check bits that meet error-rate targets",
          "",
          0,
          0,
          {{"k", "K", "message bits"},
           {"channel", "SPEC", "a channel that the stratified method takes"},
           {"fer", "X", "the highest frame error rate"},
           {"silent", "Y", "the highest rate of silent failures"},
           {"top", "N", "list so many codes, the best of each family; 5 by default"},
           format_flag(),
           threads_flag()},
          {"fecsim design --k 512 --channel 'bsc(1e-4)' --fer 1e-15",
           "fecsim design --k 64 --channel 'bsc(1e-6)' --fer 1e-8 --silent 1e-18"},
          design};
}

}  // namespace fecsim::cli
