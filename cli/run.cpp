#include <fmt/core.h>

#include <filesystem>

#include "fecsim/cli/command.hpp"
#include "fecsim/cli/interruption.hpp"
#include "fecsim/cli/terminal.hpp"
#include "fecsim/core/files.hpp"
#include "fecsim/core/text.hpp"
#include "fecsim/experiments/campaign.hpp"
#include "fecsim/results/record_table.hpp"

namespace fecsim::cli {
namespace {

Experiment read_experiment(const Invocation& invocation) {
  Experiment experiment;
  if (!invocation.operands.empty()) experiment = load_experiment(invocation.operands[0]);
  for (const auto& [flag, specs] :
       {std::pair{"codec", &experiment.codecs}, {"channel", &experiment.channels}}) {
    if (invocation.has(flag)) specs->clear();
    for (const std::string& spec : invocation.values(flag)) specs->push_back({spec});
  }
  if (const auto seed = invocation.value("seed")) experiment.seed = parse_seed(*seed);
  if (const auto method = invocation.value("method")) experiment.method = parse_method(*method);
  for (const std::string& key : StopRule::keys()) {
    if (const auto value = invocation.value(replace_all(key, "_", "-")))
      experiment.stop.set(key, *value);
  }
  return experiment;
}

std::string output_path(const Invocation& invocation) {
  if (const auto path = invocation.value("output")) {
    require_writable(*path);
    return *path;
  }
  if (invocation.operands.empty()) return "";
  return std::filesystem::path(invocation.operands[0]).stem().string() + ".h5";
}

void print_plan(const Plan& plan, const std::string& output) {
  const std::vector<Record> records = results_to_continue(output, plan).records;
  std::vector<Row> rows;
  for (const Record& record : std::span(records).last(plan.size())) {
    rows.push_back({{"codec", record.codec},
                    {"channel", record.channel},
                    {"method", record.method},
                    count_cell("frames_done", record.tally().frames())});
  }
  print(format_rows(rows, Format::table));
  log_note(fmt::format("{} points; nothing was simulated", plan.size()));
}

/// Tells the user how a campaign goes.
class Reporter {
 public:
  Reporter(const Plan& plan, const ResultStore& store, const StopRule& stop)
      : plan_(plan), store_(store), stop_(stop.or_default()) {
    for (const PlannedPoint& point : plan) table_.fit(point.record.codec, point.record.channel);
    print(table_.header());
  }

  void progress(std::size_t index, const Progress& progress) {
    if (!line_.is_due()) return;
    Record record = plan_[index].record;
    record.progress = progress;
    line_.show(fmt::format("{}/{} {} on {}", index + 1, plan_.size(), record.codec, record.channel),
               fmt::format("{} errors, FER {}", progress.tally.frame_errors(),
                           describe_rate(estimate(record, Metric::fer))),
               progress.seconds,
               record.is_stratified() ? std::nullopt
                                      : stop_.seconds_left(progress.tally, progress.seconds));
  }

  void finished(std::size_t index) {
    line_.clear();
    const Record& record = store_.record(index);
    if (record.tally().frames() > 0) print(table_.line(record));
    const bool is_starved = record.tally().frame_errors() < few_errors &&
                            record.progress.stopped_by.starts_with("max_");
    if (is_starved && plan_[index].can_be_stratified && !record.is_stratified()) ++num_starved_;
  }

  void skipped() { ++num_skipped_; }

  void conclude(const std::string& output) {
    line_.clear();
    if (num_skipped_ > 0) log_note(fmt::format("skipped {} points below min_fer", num_skipped_));
    if (num_starved_ > 0) {
      log_note(
          fmt::format("{} of the points ended with fewer than {} frame errors; --method stratified "
                      "reaches far lower rates",
                      num_starved_, few_errors));
    }
    if (output.empty()) return log_note("not saved; add -o FILE.h5 to keep results and plot them");
    log_note(interruption_status() != 0
                 ? fmt::format("interrupted; the same command continues from {}", output)
                 : fmt::format("saved in {}", output));
  }

 private:
  static constexpr std::uint64_t few_errors = 20;

  const Plan& plan_;
  const ResultStore& store_;
  StopRule stop_;
  RecordTable table_;
  ProgressLine line_;
  std::size_t num_skipped_ = 0;
  std::size_t num_starved_ = 0;
};

int run(const Invocation& invocation) {
  const Experiment experiment = read_experiment(invocation);
  CampaignOptions options{experiment.stop};
  options.save_seconds = invocation.real("save-seconds", 0, 1e9).value_or(options.save_seconds);
  Workers workers(invocation.threads());
  const std::string output = output_path(invocation);
  const Plan plan = make_plan(experiment, invocation.registry);
  if (invocation.has("dry-run")) {
    print_plan(plan, output);
    return done;
  }

  options.interrupt = &catch_interruptions();
  const std::string text =
      invocation.operands.empty() ? to_toml(experiment) : experiment.source_text;
  ResultStore store(output, experiment.name, plan,
                    current_provenance(text, invocation.command_line, workers.size()));
  Reporter reporter(plan, store, experiment.stop);
  options.on_progress = [&](auto index, const Progress& progress) {
    reporter.progress(index, progress);
  };
  options.on_finished = [&](auto index) { reporter.finished(index); };
  options.on_skipped = [&](auto) { reporter.skipped(); };
  run_campaign(plan, invocation.registry, workers, store, options);
  reporter.conclude(output);
  return interruption_status();
}

}  // namespace

Command run_command() {
  return {"run",
          "Simulate every codec on every channel",
          "[FILE.toml]",
          0,
          1,
          {{"codec", "SPEC", "a code, or a sweep of codes; repeatable", 0, true},
           {"channel", "SPEC", "a channel, or a sweep of channels; repeatable", 0, true},
           {"output", "OUT.h5", "the result file, continued if it exists; by default FILE.h5", 'o'},
           {"seed", "N", "fixes all counts; 1 by default"},
           {"method", "METHOD", "auto (the default), pattern, full or stratified"},
           {"frame-errors", "N", "target for each point; with no rule, 100 or 60 seconds"},
           {"miscorrections", "N", "target for each point"},
           {"max-frames", "N", "limit for each point"},
           {"max-seconds", "S", "limit for each point"},
           {"min-fer", "RATE", "skip the quieter points of a curve once it is below this"},
           threads_flag(),
           {"save-seconds", "S", "time between saves within a point; 30 by default"},
           {"dry-run", "", "check everything and list the points"}},
          {"fecsim run --codec 'bch(255,239)' --channel 'awgn(ebn0=4:0.5:8)' -o bch.h5",
           "fecsim run sweep.toml --frame-errors 1000"},
          run};
}

}  // namespace fecsim::cli
