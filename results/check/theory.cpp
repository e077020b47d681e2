#include "fecsim/results/check/theory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fecsim/codecs/linear/weight_distribution.hpp"
#include "fecsim/core/methods/methods.hpp"
#include "fecsim/core/methods/silent_failures.hpp"
#include "fecsim/core/noise/weight_tails.hpp"
#include "fecsim/results/check/finite_length.hpp"

namespace fecsim {
namespace {

constexpr std::uint64_t max_census_patterns = 1 << 24;
/// Cases that are too large to count may hold this share of a rate.
constexpr double uncounted_share = 1e-10;

/// As last_weight_that_matters, among cases that can fail, the likeliest first.
std::uint32_t last_whole_weight_that_matters(const std::vector<Case>& cases) {
  std::uint32_t last = 0;
  for (const Case& each : cases) {
    if (each.patterns->is_whole_weight && each.chance >= 1e-30 * cases[0].chance)
      last = std::max(last, each.patterns->weight);
  }
  return last;
}

/// The rate that a metric other than the BER gives to these rates of the kinds of failure.
double pick_rate(Metric metric, double detected, double miscorrected, double undetected) {
  if (metric == Metric::detected_rate) return detected;
  if (metric == Metric::miscorrection_rate) return miscorrected;
  if (metric == Metric::undetected_rate) return undetected;
  return miscorrected + undetected + (metric == Metric::silent_rate ? 0 : detected);
}

SilentShares weigh_shares(const std::vector<SilentShares>& shares, const WeightLaw& law,
                          std::uint32_t last) {
  SilentShares sum;
  for (std::uint32_t weight = 0; weight <= last; ++weight) {
    sum.miscorrected += law.chances[weight] * std::min(shares[weight].miscorrected, 1.0);
    sum.undetected += law.chances[weight] * std::min(shares[weight].undetected, 1.0);
  }
  return sum;
}

/// Es/N0 of one bit, as a ratio, if the channel is white noise on BPSK or QPSK.
std::optional<double> antipodal_esn0(const Point& point) {
  const Spec channel = parse_spec(point.channel.spec);
  const std::optional<std::string> modulation = item_text(channel, "modulation");
  const bool is_bpsk = !modulation;
  if (channel.text != "awgn" || (!is_bpsk && modulation != "qpsk")) return std::nullopt;
  const Coordinate& level = point.channel.coordinates.at(0);
  return std::pow(10, level.value / 10) * (level.name == "ebn0" ? point.code().rate()
                                           : is_bpsk            ? 1
                                                                : 0.5);
}

}  // namespace

void Theory::take_up(const NamedCodec& codec) {
  if (codec_.spec == codec.spec) return;
  shares_.clear();
  most_shares_.clear();
  log_weights_.reset();
  census_.reset();
  codec_ = codec;
}

std::optional<Point> Theory::point_of(const std::string& codec, const Spec& channel) {
  try {
    if (codec_.spec != codec) take_up(remake_codec(registry_, codec));
    return make_point(registry_, codec_, channel, std::nullopt, 0);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool Theory::find_shares(std::uint32_t max_weight) {
  if (max_weight < shares_.size()) return true;
  const CodeInfo& code = codec_.codec->info();
  if (!can_find_silent_shares(code, max_weight)) return false;
  // A sweep towards more noise would otherwise start again at each point.
  const auto ahead = static_cast<std::uint32_t>(std::max<std::size_t>(2 * shares_.size(), 256));
  if (can_find_silent_shares(code, ahead)) max_weight = std::max(max_weight, ahead);
  max_weight = std::min(max_weight, code.n);
  const auto codewords = weight_distribution(*codec_.codec, max_weight + code.corrects);
  if (codewords) shares_ = silent_shares(code, codewords->logs, max_weight);
  return codewords.has_value();
}

std::optional<SilentTheory> Theory::silent_theory(const Point& point) {
  const CodeInfo& code = point.code();
  if (!code.bounded_distance || point.is_soft()) return std::nullopt;
  const std::optional<WeightLaw> law = point.channel.channel->weight_law(true);
  if (!law || law->hits == Hits::erasures) return std::nullopt;
  SilentTheory known{.if_random = random_silent_share(code) * chance_above(*law, code.detects)};
  const bool is_wanted =
      random_silent_share(code) <= rare_silent_share || leaves_silent_rate_to_theory(code, *law);
  if (!law->is_uniform || !is_wanted) return known;
  take_up(point.codec);
  const std::uint32_t last = last_weight_that_matters(*law, code);
  const bool is_exact = find_shares(last);
  // At the full radius, the distance alone says next to nothing.
  if (!is_exact && (code.distance < 2 * code.corrects + 3 || !can_find_silent_shares(code, last)))
    return known;
  if (!is_exact && last >= most_shares_.size())
    most_shares_ = silent_shares(code, most_codewords(code, last + code.corrects), last);
  const SilentShares rates = weigh_shares(is_exact ? shares_ : most_shares_, *law, last);
  const double rest = is_exact ? 0 : chance_above(*law, last);
  known.basis = is_exact ? SilentTheory::Basis::exact : SilentTheory::Basis::bound;
  known.miscorrected = std::min(rates.miscorrected + rest, 1.0);
  known.undetected = std::min(rates.undetected + rest, 1.0);
  return known;
}

std::optional<double> Theory::rate(const std::string& codec, const Spec& channel, Metric metric) {
  const std::optional<Point> point = point_of(codec, channel);
  if (!point) return std::nullopt;
  const CodeInfo& code = point->code();
  const Channel& noise = *point->channel.channel;
  if (!code.bounded_distance || point->is_soft()) return std::nullopt;
  if (metric == Metric::ber && code.k == code.n) {
    const std::optional<double> errors = noise.exact_errors_per_frame();
    return errors ? std::optional(*errors / (code.n * code.alphabet.counted_bits(code.symbol_bits)))
                  : std::nullopt;
  }
  if (metric == Metric::fer && code.k == code.n && !noise.info().has_weight_law &&
      noise.info().hit_probability)
    return noise.info().hit_probability;
  if (metric == Metric::ber || metric == Metric::message_error_rate ||
      metric == Metric::ml_error_rate)
    return std::nullopt;
  if (const auto exact = rate_by_weights(noise, metric)) return exact;
  const DivisibleChannel* divisible = as_divisible(noise);
  return divisible != nullptr ? rate_by_cases(divisible->case_law(), metric) : std::nullopt;
}

std::optional<double> Theory::rate_by_weights(const Channel& noise, Metric metric) {
  const CodeInfo& code = codec_.codec->info();
  const std::optional<WeightLaw> law = noise.weight_law(true);
  if (!law || (law->hits == Hits::erasures && !code.takes_erasures)) return std::nullopt;
  const bool erases = law->hits == Hits::erasures;
  const std::uint32_t radius = erases ? code.fills : code.corrects;
  if (law->beyond > 0 && radius >= law->chances.size()) return std::nullopt;
  const double fer = std::min(chance_above(*law, radius), 1.0);
  if (metric == Metric::fer || metric == Metric::word_error_rate) return fer;

  SilentShares silent;  // erasures alone never mislead the decoder
  if (!erases) {
    const std::uint32_t last = last_weight_that_matters(*law, code);
    if (!law->is_uniform || !find_shares(last)) return std::nullopt;
    silent = weigh_shares(shares_, *law, last);
  }
  double detected = fer - silent.miscorrected - silent.undetected;
  if (detected <= 1e-9 * fer) detected = 0;  // what is left below that is rounding
  return pick_rate(metric, detected, silent.miscorrected, silent.undetected);
}

std::optional<double> Theory::rate_by_cases(const CaseLaw& law, Metric metric) {
  const CodeInfo& code = codec_.codec->info();
  std::vector<Case> cases = law.cases;
  std::erase_if(cases, [&](const Case& each) {
    return !each.patterns->has_erasures && each.patterns->weight <= code.corrects;
  });
  put_likeliest_first(cases);
  if (const std::uint32_t last = last_whole_weight_that_matters(cases); last > 0) find_shares(last);
  std::vector<Case> to_count;
  std::uint64_t room = max_census_patterns;
  double rate = 0;
  double uncounted = law.unlisted;
  for (const Case& each : cases) {
    const Patterns& patterns = *each.patterns;
    if (patterns.is_whole_weight && patterns.weight < shares_.size()) {
      const auto [miscorrected, undetected] = shares_[patterns.weight];
      const double detected = 1 - miscorrected - undetected;
      rate +=
          each.chance * pick_rate(metric, detected > 1e-9 ? detected : 0, miscorrected, undetected);
    } else if (!patterns.has_erasures && patterns.size && *patterns.size <= room) {
      room -= *patterns.size;
      to_count.push_back(each);
    } else {
      uncounted += each.chance;
    }
  }
  if (uncounted > uncounted_share) return std::nullopt;
  for (std::size_t left = to_count.size(); const Case& each : to_count) {
    const double most_left = static_cast<double>(left--) * each.chance;
    if (uncounted + most_left <= uncounted_share * rate) break;
    if (!census_) census_.emplace(*codec_.codec);
    if (!census_->is_possible()) return std::nullopt;
    const OutcomeCounts& counts = census_->count(*each.patterns);
    const auto share = [&](Outcome outcome) {
      return static_cast<double>(counts[outcome]) / static_cast<double>(counts.total());
    };
    rate += each.chance * pick_rate(metric, share(Outcome::detected), share(Outcome::miscorrected),
                                    share(Outcome::undetected));
  }
  return uncounted <= uncounted_share * rate ? std::optional(std::min(rate, 1.0)) : std::nullopt;
}

std::optional<double> Theory::normal_approximation(const std::string& codec, const Spec& channel) {
  const std::optional<Point> point = point_of(codec, channel);
  if (!point || point->code().k == point->code().n) return std::nullopt;
  const std::optional<double> esn0 = antipodal_esn0(*point);
  if (!esn0) return std::nullopt;
  return normal_approximation_fer(point->code().frame_bits(), point->code().message_bits(), *esn0);
}

std::optional<double> Theory::union_bound(const std::string& codec, const Spec& channel) {
  const std::optional<Point> point = point_of(codec, channel);
  if (!point || !point->is_soft() || point->code().symbol_bits != 1 ||
      point->code().n > max_theory_weight)
    return std::nullopt;
  const std::optional<double> esn0 = antipodal_esn0(*point);
  if (!esn0) return std::nullopt;
  if (!log_weights_) {
    log_weights_ =
        weight_distribution(*codec_.codec, point->code().n).value_or(WeightDistribution()).logs;
  }
  return log_weights_->empty() ? std::nullopt
                               : std::optional(union_bound_fer(*log_weights_, *esn0));
}

std::optional<Theory::Limit> Theory::shannon_limit(const std::string& codec, const Spec& channel,
                                                   const Coordinate& x, bool bit_by_bit) {
  // A log axis is a probability, and a linear one is in dB.
  const auto value_at = [&](double step) {
    return x.scale == Scale::log ? 0.5 * std::pow(1e-15, step) : 80 * step - 30;
  };
  bool is_soft = false;
  const auto is_enough = [&](double value) -> std::optional<bool> {
    const std::optional<Point> point = point_of(codec, with_parameter(channel, x.name, value));
    if (!point) return std::nullopt;
    is_soft = point->is_soft();
    const Channel& noise = *point->channel.channel;
    if (bit_by_bit && !is_soft) return std::nullopt;
    const std::optional<double> capacity =
        bit_by_bit ? noise.bitwise_capacity() : noise.capacity(is_soft);
    return capacity && point->code().rate() < 1 ? std::optional(*capacity >= point->code().rate())
                                                : std::nullopt;
  };
  // Past 1/2, erasures and symbol errors still get worse.
  double noisy = x.scale == Scale::log && is_enough(0.5) == true ? -0.02 : 0;
  double quiet = 1;
  if (is_enough(value_at(noisy)) != false || is_enough(value_at(quiet)) != true)
    return std::nullopt;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (noisy + quiet) / 2;
    (is_enough(value_at(middle)) == true ? quiet : noisy) = middle;
  }
  return Limit{value_at(quiet), is_soft};
}

Spec with_parameter(Spec channel, const std::string& name, double value) {
  return with_item(std::move(channel), name, fmt::format("{}", value));
}

}  // namespace fecsim
