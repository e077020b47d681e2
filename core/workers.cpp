#include "fecsim/core/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <exception>

namespace fecsim {
namespace {

/// Holds the first exception. TBB would pass it on too, but leaks the items in flight.
class FirstError {
 public:
  template <typename Step>
  auto guard(const Step& step) -> decltype(step()) {
    try {
      if (!failed_) return step();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
    return decltype(step())();
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;
};

}  // namespace

struct Workers::Pool {
  explicit Pool(int num_threads)
      : limit(tbb::global_control::max_allowed_parallelism, num_threads), arena(num_threads) {}

  tbb::global_control limit;  // without it, TBB starts no more threads than there are cores
  tbb::task_arena arena;
};

Workers::Workers(unsigned num_threads)
    : pool_(std::make_unique<Pool>(num_threads != 0 ? static_cast<int>(num_threads)
                                                    : tbb::info::default_concurrency())) {}

Workers::~Workers() = default;

unsigned Workers::size() const {
  return pool_->arena.max_concurrency();
}

void Workers::run(const std::function<Job()>& deal) {
  using tbb::filter_mode;
  FirstError error;
  const auto next_job = [&](tbb::flow_control& flow) {
    Job job = error.guard(deal);
    if (!job) flow.stop();
    return job;
  };
  const auto work = [&](const Job& job) {
    return error.guard([&] { return job(tbb::this_task_arena::current_thread_index()); });
  };
  const auto deliver = [&](const Delivery& delivery) { error.guard(delivery); };

  // Enough jobs in flight that a slow one does not leave the other threads idle.
  const std::size_t max_in_flight = std::size_t{8} * size();
  pool_->arena.execute([&] {
    tbb::parallel_pipeline(
        max_in_flight, tbb::make_filter<void, Job>(filter_mode::serial_in_order, next_job) &
                           tbb::make_filter<Job, Delivery>(filter_mode::parallel, work) &
                           tbb::make_filter<Delivery, void>(filter_mode::serial_in_order, deliver));
  });
  error.rethrow();
}

}  // namespace fecsim
