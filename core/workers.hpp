#pragma once

#include <functional>
#include <memory>

namespace fecsim {

/// A pool of threads that does jobs in parallel and hands their results over in order.
class Workers {
 public:
  static constexpr unsigned max_threads = 4096;

  /// Zero threads means as many as the cores that this process may use.
  explicit Workers(unsigned num_threads = 0);
  ~Workers();

  unsigned size() const;

  /// Runs one at a time, in the order in which the jobs were dealt.
  using Delivery = std::function<void()>;
  /// Runs on the thread with this index, below size().
  using Job = std::function<Delivery(unsigned thread)>;

  /// Calls `deal`, never twice at once, until it gives an empty job; returns when all is delivered.
  /// An exception from any stage ends the run and is thrown here.
  void run(const std::function<Job()>& deal);

 private:
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

}  // namespace fecsim
