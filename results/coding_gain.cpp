#include "fecsim/results/coding_gain.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <map>

#include "fecsim/results/curves.hpp"

namespace fecsim {
namespace {

/// The Eb/N0 in dB at which uncoded BPSK has this bit error rate.
double uncoded_decibels(double ber) {
  return 20 * std::log10(boost::math::erfc_inv(2 * std::clamp(ber, 1e-300, 0.499)));
}

// On the scale of uncoded_decibels, a coded curve is close to a straight line.
std::optional<double> crossing(const std::map<double, Estimate>& curve, double Estimate::*part,
                               double ber) {
  std::optional<std::pair<double, double>> above;
  for (const auto& [decibels, rate] : curve) {
    if (rate.value <= 0) continue;
    const double level = uncoded_decibels(rate.*part);
    if (rate.*part > ber) {
      above = {decibels, level};
    } else if (above) {
      return std::lerp(above->first, decibels,
                       (uncoded_decibels(ber) - above->second) / (level - above->second));
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Row> coding_gains(std::span<const Record> records, double ber) {
  std::vector<Row> rows;
  for (const Curve& curve : find_curves(records)) {
    if (curve.family != "awgn") continue;
    const Record& first = records[curve.points[0]];
    const double shift = curve.axis.name == "esn0" ? 10 * std::log10(1.0 * first.n / first.k) : 0;
    std::map<double, Estimate> rates;
    for (const std::size_t i : curve.points)
      rates[x_of(records[i], curve) + shift] = estimate(records[i], Metric::ber);

    const double uncoded = uncoded_decibels(ber);
    Row& row =
        rows.emplace_back(Row{{"codec", first.codec}, {"ber", ber}, {"uncoded_ebn0_db", uncoded}});
    const std::optional<double> needed = crossing(rates, &Estimate::value, ber);
    if (!needed) {
      row.push_back({"note", std::string("needs points with errors on both sides of this BER")});
      continue;
    }
    row.insert(row.end(), {{"ebn0_db", *needed}, {"gain_db", uncoded - *needed}});
    if (const auto most = crossing(rates, &Estimate::high, ber))
      row.push_back({"gain_db_low", uncoded - *most});
    if (const auto least = crossing(rates, &Estimate::low, ber))
      row.push_back({"gain_db_high", uncoded - *least});
  }
  if (rows.empty()) throw InputError("coding gain needs a curve on awgn, and there is none");
  return rows;
}

}  // namespace fecsim
