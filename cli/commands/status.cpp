#include "fecsim/experiments/campaign/status.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/tables/record_table.hpp"

namespace fecsim::cli {
namespace {

Row point_row(const CampaignStatus::PointStatus& point, Format format) {
  const Record& sum = point.sum;
  const bool has_frames = sum.tally().frames() > 0;
  const double seconds = sum.progress.seconds;
  const double left = point.work_seconds_left.value_or(NAN);
  // A shard's targets hold for that shard, so the sum can meet them before all are done.
  const double share = point.is_done ? 1
                       : has_frames  ? std::min(seconds / (seconds + left), 0.99)
                                     : 0;
  Row row{{"codec", sum.codec},
          {"channel", sum.channel},
          {"state", std::string(point.is_done ? "done"
                                : has_frames  ? "begun"
                                              : "waiting")},
          count_cell("frames", sum.tally().frames()),
          count_cell("frame_errors", sum.tally().frame_errors())};
  const Estimate fer = has_frames ? estimate(sum, Metric::fer) : Estimate{NAN, 0, 1};
  if (format != Format::table) {
    add_estimate(row, "fer", fer);
    row.insert(row.end(), {{"share_done", share}, {"work_seconds_left", left}});
    return row;
  }
  row.insert(row.end(), {{"fer", has_frames ? describe_rate(fer) : "-"},
                         {"done", std::isnan(share) ? "?" : fmt::format("{:.0f}%", 100 * share)},
                         {"work_left", std::isnan(left) ? "?" : describe_duration(left)}});
  return row;
}

Row summary_row(const CampaignStatus& status) {
  LongNumbers failed;
  for (const std::uint32_t index : status.failed) failed.push_back(std::to_string(index));
  return {count_cell("waiting", status.waiting.size()),
          count_cell("running", status.running.size()),
          count_cell("done", status.done.size()),
          count_cell("failed", status.failed.size()),
          {"failed_shards", failed},
          {"merge", status.merge.value_or("none")},
          {"seconds_left", status.seconds_left().value_or(NAN)},
          {"work_seconds_left", status.work_seconds_left},
          {"is_lower_bound", !status.is_estimate_whole},
          count_cell("unlisted_points", status.num_unlisted),
          {"version", status.version}};
}

std::string describe_summary(const CampaignStatus& status) {
  std::string text =
      fmt::format("shards: {} waiting, {} running, {} done, {} failed\n", status.waiting.size(),
                  status.running.size(), status.done.size(), status.failed.size());
  if (!status.failed.empty()) {
    text += fmt::format("failed or interrupted: {}; the same command continues them\n",
                        abbreviate(fmt::format("{}", fmt::join(status.failed, " ")), 200));
  }
  if (status.merge) text += fmt::format("merge: {}\n", *status.merge);
  if (status.num_unlisted > 0) text += fmt::format("points not begun: {}\n", status.num_unlisted);
  const char* bound = status.is_estimate_whole ? "about" : "at least";
  if (status.waiting.empty() && status.running.empty() && status.failed.empty()) {
    text += "time left: none\n";
  } else if (const auto seconds = status.seconds_left()) {
    text += fmt::format("time left: {} {}\n", bound, describe_duration(*seconds));
  } else if (status.work_seconds_left > 0) {
    text += fmt::format("time left: unknown while no shard runs; {} {} of work\n", bound,
                        describe_duration(status.work_seconds_left));
  } else {
    text += "time left: unknown so far\n";
  }
  return text;
}

int status(const Invocation& invocation) {
  const Format format = invocation.format();
  const CampaignStatus found = read_status(invocation.operands[0]);
  if (!found.is_queue_known)
    log_warning("squeue gives no answer here, so a shard that failed counts as waiting");
  std::vector<Row> rows;
  rows.reserve(found.points.size());
  for (const auto& point : found.points) rows.push_back(point_row(point, format));
  if (format == Format::json) {
    print(to_json(summary_row(found), "points", rows));
    return done;
  }
  print(format_rows(rows, format));
  if (format == Format::table) print((rows.empty() ? "" : "\n") + describe_summary(found));
  return done;
}

}  // namespace

Command status_command() {
  return {"status",
          "Tell how far a submitted or running campaign has come",
          "OUT.h5",
          1,
          1,
          {format_flag()},
          {"fecsim status sweep.h5"},
          status};
}

}  // namespace fecsim::cli
