#pragma once

#include <mutex>
#include <set>

#include "fecsim/core/methods/reliance.hpp"
#include "fecsim/core/methods/stratified.hpp"

namespace fecsim {

/// Random patterns seldom find the weak places of a guarantee that `stratified` is about to rely
/// on, so this tries them first, once for each codec.
class GuaranteeCheck {
 public:
  /// Passes a point of another method. Throws BrokenGuarantee. Any thread may call it.
  void require(const Point& point, const Supervision& supervision);

 private:
  std::mutex mutex_;
  std::set<std::pair<std::string, Reliance>> checked_;
};

}  // namespace fecsim
