#include <fmt/format.h>

#include <future>

#include "fecsim/cli/commands/commands.hpp"
#include "fecsim/cli/console/figure_output.hpp"
#include "fecsim/cli/console/terminal.hpp"
#include "fecsim/core/spec/sweep.hpp"
#include "fecsim/experiments/experiment.hpp"
#include "fecsim/plots/exit_chart.hpp"

namespace fecsim::cli {
namespace {

constexpr std::size_t max_exit_channels = 16;

std::vector<NamedChannel> read_soft_channels(const Invocation& invocation, const CodeInfo& code) {
  std::vector<NamedChannel> channels;
  for (const std::string& text : invocation.values("channel")) {
    for (const Spec& spec : expand_sweeps(parse_spec(text))) {
      if (channels.size() == max_exit_channels)
        throw InputError(fmt::format("a chart has room for {} channels", max_exit_channels));
      channels.push_back(invocation.registry.make_channel(spec, {code.n, 1, code.rate()}));
      if (!channels.back().channel->info().gives_llrs)
        throw InputError(channels.back().spec + " gives no LLRs; try awgn or rayleigh");
    }
  }
  if (channels.empty()) throw InputError("exit needs --channel, such as 'awgn(ebn0=0.5)'");
  return channels;
}

std::vector<Row> transfer_rows(const std::string& codec, const std::vector<ExitCurves>& charts) {
  std::vector<Row> rows;
  for (const ExitCurves& chart : charts) {
    for (std::size_t half = 0; half < 2; ++half) {
      for (const auto [a_priori, extrinsic, margin] : chart.halves.at(half)) {
        rows.push_back({{"codec", codec},
                        {"channel", chart.channel},
                        count_cell("decoder", half + 1),
                        {"a_priori", a_priori},
                        {"extrinsic", extrinsic},
                        {"extrinsic_low", std::max(extrinsic - margin, 0.0)},
                        {"extrinsic_high", std::min(extrinsic + margin, 1.0)},
                        {"is_open", chart.path.iterations.has_value()}});
      }
    }
  }
  return rows;
}

int exit_chart(const Invocation& invocation) {
  const Format format = invocation.format();
  const FigureOutput output(invocation.value("output"));
  const NamedCodec named = invocation.codec();
  const auto* turbo = dynamic_cast<const TurboCodec*>(named.codec.get());
  if (turbo == nullptr)
    throw InputError(
        named.spec +
        " is not a turbo code; exit takes turbo, lte-turbo, umts-turbo and ccsds-turbo");
  const std::uint64_t bits = invocation.count("bits", 10'000, 10'000'000'000).value_or(400'000);
  const std::uint64_t seed = parse_seed(invocation.value("seed").value_or("1"));

  std::vector<ExitCurves> charts;
  for (const NamedChannel& channel : read_soft_channels(invocation, turbo->info())) {
    const auto measure = [&](unsigned half) {
      return measure_transfer(*turbo, *channel.channel, half, bits, seed);
    };
    auto second = std::async(std::launch::async, measure, 1);
    ExitCurves& chart = charts.emplace_back(ExitCurves{channel.spec, {measure(0), second.get()}});
    chart.path = follow_transfer(chart.halves);
    log_note(
        chart.path.iterations
            ? fmt::format("{}: the tunnel is open; an endless frame would need about {} iterations",
                          channel.spec, *chart.path.iterations)
            : fmt::format("{}: the tunnel closes at {:.2f} bits", channel.spec,
                          chart.path.corners.back().second));
  }
  if (invocation.has("output") || !invocation.has("format"))
    output.draw(exit_chart_script(named.spec, charts, output.canvas()));
  if (invocation.has("format")) print(format_rows(transfer_rows(named.spec, charts), format));
  return done;
}

}  // namespace

Command exit_command() {
  return {"exit",
          "Draw the EXIT chart of a turbo code",
          "SPEC",
          1,
          1,
          {{"channel", "SPEC", "a channel with LLRs, or a sweep of them; repeatable", 0, true},
           {"output", "FIG", "an .svg, .png or .pdf figure; without it, the terminal", 'o'},
           {"bits", "N", "message bits behind each point; 400,000 by default"},
           {"seed", "N", "fixes the curves; 1 by default"},
           {"format", "FORMAT", "print the curves: table, csv or json"}},
          {"fecsim exit 'lte-turbo(6144, decoder=log-map)' --channel 'awgn(ebn0=[-0.5, 0.5])' -o "
           "exit.svg"},
          exit_chart};
}

}  // namespace fecsim::cli
