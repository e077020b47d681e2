#include "fecsim/codecs/algebra/locators/pair_locator.hpp"

namespace fecsim {

PairLocator::PairLocator(const Field& field, int exponent)
    : field_(field), order_(field.order()), scales_(order_ + 1) {
  const std::uint32_t none = field.log(0).value;
  const auto log_of = [&](std::uint32_t x) { return field.log(static_cast<Element>(x)).value; };
  const auto log_of_power = [&](std::uint32_t x) { return std::int64_t{exponent} * log_of(x); };

  scales_[0] = {none, 0};
  for (std::uint32_t s1 = 1; s1 <= order_; ++s1) {
    scales_[s1] = {log_of(s1), field.reduce(-log_of_power(s1))};
  }

  std::vector<Offsets> by_ratio(order_ + 1, {none, none, none});
  by_ratio[1].single = 0;
  for (std::uint32_t y = 2; y <= order_; y += 2) {
    Offsets& offsets =
        by_ratio[field.power_of_alpha(log_of_power(y)) ^ field.power_of_alpha(log_of_power(y + 1))];
    offsets.y = log_of(y);
    offsets.y_plus_one = log_of(y + 1);
  }
  for (std::uint32_t log = 0; log < none + order_; ++log) {
    offsets_.push_back(by_ratio[field.exp({log})]);
  }
}

}  // namespace fecsim
