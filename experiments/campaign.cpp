#include "fecsim/experiments/campaign.hpp"

#include <map>

#include "fecsim/core/stratified.hpp"

namespace fecsim {
namespace {

void run_points(const Plan& plan, const Registry& registry, Workers& workers, ResultStore& store,
                const CampaignOptions& options) {
  PointBuilder builder(registry);
  Stratifier stratifier(workers);
  std::map<std::size_t, double> quiet_noise;  // by curve: the most that gave a rate below min_fer
  for (std::size_t index = 0; index < plan.size(); ++index) {
    const PlannedPoint& planned = plan[index];
    if (!planned.is_own) continue;
    const auto quiet = quiet_noise.find(planned.curve);
    if (quiet != quiet_noise.end() && planned.noise < quiet->second) {
      options.on_skipped(index);
      continue;
    }
    const auto on_progress = [&](const Progress& progress) {
      options.on_progress(index, progress);
      if (!store.is_due(options.save_seconds)) return;
      store.update(index, progress);
      store.save();
    };
    const Supervision supervision{on_progress, options.interrupt};
    if (supervision.interrupted()) return;
    const Point point = builder.build(planned.record);
    const Progress& earlier = store.record(index).progress;
    store.update(index, point.method == Method::stratified
                            ? stratifier.measure(point, options.stop, earlier, supervision)
                            : simulate(point, options.stop, workers, earlier, supervision));
    if (options.stop.min_fer &&
        options.stop.is_below_min_fer(estimate(store.record(index), Metric::fer))) {
      quiet_noise[planned.curve] = planned.noise;
    }
    if (store.is_due(0)) store.save();
    options.on_finished(index);
  }
}

}  // namespace

void run_campaign(const Plan& plan, const Registry& registry, Workers& workers, ResultStore& store,
                  const CampaignOptions& options) {
  try {
    run_points(plan, registry, workers, store, options);
  } catch (...) {
    store.save();
    throw;
  }
  if (options.interrupt == nullptr || !*options.interrupt) store.mark_finished();
  store.save();
}

}  // namespace fecsim
