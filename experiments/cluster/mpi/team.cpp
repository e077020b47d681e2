#include "fecsim/experiments/cluster/mpi/team.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <future>
#include <set>

#include "fecsim/core/support/cores.hpp"
#include "fecsim/core/support/text.hpp"

namespace fecsim {
namespace {

constexpr std::chrono::seconds first_patience(10);
constexpr std::chrono::seconds last_patience(110);

template <typename Value>
std::vector<Value> gather(
    mpi::World& world, const Value& own,
    std::string (mpi::World::*among)(std::string_view) = &mpi::World::gather) {
  const std::string bytes = (world.*among)({reinterpret_cast<const char*>(&own), sizeof own});
  std::vector<Value> all(bytes.size() / sizeof own);
  std::memcpy(all.data(), bytes.data(), bytes.size());
  return all;
}

/// Ranks that a launcher left on the same cores divide them, and those of a node divide its quota.
unsigned share_of_cores(mpi::World& world) {
  cpu_set_t own{};
  sched_getaffinity(0, sizeof own, &own);
  const std::vector<cpu_set_t> all = gather(world, own, &mpi::World::gather_on_node);
  const unsigned of_quota = cpu_quota().value_or(UINT_MAX) / all.size();
  const unsigned rivals =
      std::ranges::count_if(all, [&](const cpu_set_t& other) { return CPU_EQUAL(&own, &other); });
  return std::clamp(std::min(bound_cores() / rivals, of_quota), 1U, available_cores());
}

/// MPI waits for every task of the launch, also for one that will never start it.
std::unique_ptr<mpi::World> start_or_give_up(const Team::Options& options) {
  std::jthread watch;
  std::promise<void> started;  // ends first, also if MPI throws
  if (options.mpi == MpiUse::automatic) {
    watch = std::jthread([&, has_started = started.get_future()] {
      if (has_started.wait_for(first_patience) == std::future_status::ready) return;
      options.on_warning(
          "still waiting for the other tasks; if they do not all run fecsim, add --mpi off");
      if (has_started.wait_for(last_patience) == std::future_status::ready) return;
      options.on_warning("gave up waiting; --mpi on waits for as long as it takes");
      std::_Exit(3);
    });
  }
  return mpi::start_world();
}

/// Why MPI does not join the tasks of this launch, and what would.
std::string describe_obstacle(const Launch& launch) {
  if (mpi::library() == mpi::Library::none)
    return "this fecsim was built without MPI; install libopenmpi-dev and build again";
  const bool is_open_mpi = mpi::library() == mpi::Library::open_mpi;
  const std::string name = is_open_mpi ? "Open MPI" : "MPICH";
  return fmt::format(
      "{0} cannot connect a fecsim that was built with {1}; start it with srun --mpi={2} or with "
      "{1}'s {3}",
      launch.launcher_name(), name, is_open_mpi ? "pmix" : "pmi2",
      is_open_mpi ? "mpirun" : "mpiexec");
}

/// Null if MPI finds no other task.
std::unique_ptr<mpi::World> connect(const Launch& launch, const Team::Options& options) {
  // With --mpi on, a library may know of a launcher that we do not.
  const bool is_worth_trying =
      mpi::may_connect(launch) ||
      (options.mpi == MpiUse::on && mpi::library() != mpi::Library::none &&
       (launch.launcher == Launch::Launcher::none || mpi::library() == mpi::Library::mpich));
  std::unique_ptr<mpi::World> world = is_worth_trying ? start_or_give_up(options) : nullptr;
  if (world && world->size() > 1) return world;
  if (options.mpi == MpiUse::on && (launch.size > 1 || mpi::library() == mpi::Library::none))
    throw InputError("--mpi on: " + describe_obstacle(launch));
  return nullptr;
}

std::optional<std::string> find_fault(const std::vector<Claim>& claims, MpiUse use,
                                      const std::optional<std::string>& obstacle) {
  const auto other = std::ranges::find_if_not(
      claims, [&](const Claim& claim) { return claim.asks_the_same(claims[0]); });
  if (use != MpiUse::on || other == claims.end()) return find_clash(claims, obstacle);
  return fmt::format(
      "--mpi on: ranks 0 and {} were given different experiments, shards or outputs; leave the "
      "flag out to let each do its own",
      other->rank);
}

/// A launcher ends all tasks when the first fails, so the one with the message goes first.
[[noreturn]] void stop_after_the_reporter(std::unique_ptr<mpi::World> world) {
  world.reset();
  std::this_thread::sleep_for(std::chrono::milliseconds(500));
  throw ReportedByAnotherTask();
}

}  // namespace

MpiUse parse_mpi_use(std::string_view name) {
  const std::vector<std::string> names{"auto", "on", "off"};
  if (const auto index = find_name(name, names)) return static_cast<MpiUse>(*index);
  throw InputError(fmt::format("--mpi is auto, on or off, not '{}'", abbreviate(name)));
}

Team::Team(const Options& options, const std::function<Request()>& read_request)
    : threads_(options.threads) {
  const Launch launch = Launch::current();
  if (const auto warning = describe_idle_cores(launch, threads_)) options.on_warning(*warning);
  if (options.mpi == MpiUse::off || (options.mpi == MpiUse::automatic && launch.size == 1)) {
    read_request();
    return;
  }

  // A task that left now would keep the others waiting.
  Claim own{launch.rank};
  std::exception_ptr refusal;
  try {
    own = Claim::of(launch.rank, read_request());
  } catch (...) {
    refusal = std::current_exception();
  }
  std::unique_ptr<mpi::World>& world = ranks_.world = connect(launch, options);
  if (!world) {
    if (refusal) std::rethrow_exception(refusal);
    if (launch.size == 1) return;
    if (const auto clash =
            find_clash(exchange_through_files(launch, own), describe_obstacle(launch)))
      throw InputError(*clash);
    return;
  }

  own.rank = world->rank();
  const std::vector<Claim> claims = gather(*world, own);
  if (const auto refused = std::ranges::find(claims, 0U, &Claim::work); refused != claims.end()) {
    if (refused->rank != own.rank) stop_after_the_reporter(std::move(world));
    std::rethrow_exception(refusal);
  }
  if (const auto fault = find_fault(claims, options.mpi, std::nullopt)) {
    if (own.rank != 0) stop_after_the_reporter(std::move(world));
    throw InputError(*fault);
  }
  form(claims, own);
}

void Team::form(const std::vector<Claim>& claims, const Claim& own) {
  mpi::World& world = *ranks_.world;
  const unsigned share = share_of_cores(world);
  if (threads_ == 0) threads_ = share;
  std::set<std::uint64_t> works;
  for (const Claim& claim : claims) works.insert(claim.work);
  // Where all work alone, none need wait for the others at its end.
  if (works.size() == claims.size()) return ranks_.world.reset();
  world.split(static_cast<int>(std::ranges::find(claims, own.work, &Claim::work)->rank));
  ranks_.threads = gather(world, threads_);
}

std::unique_ptr<Workers> Team::work(const Registry& registry) && {
  if (!ranks_.world) return std::make_unique<Workers>(threads_);
  if (is_leader()) return mpi::lead(std::move(ranks_));
  mpi::serve(ranks_, registry);
  return nullptr;
}

}  // namespace fecsim
