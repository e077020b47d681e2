#include "fecsim/core/methods/stratified.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/methods/reliance.hpp"
#include "fecsim/core/methods/silent_failures.hpp"
#include "fecsim/core/noise/weight_tails.hpp"
#include "fecsim/core/support/stopwatch.hpp"
#include "fecsim/core/words/word_text.hpp"

namespace fecsim {
namespace {

constexpr double default_precision = 0.01;
/// Rarer silent failures are still sampled to within a factor of 2, down to this share of all.
constexpr double least_sampled_share = 2e-7;
constexpr double rough_precision = 0.6;
constexpr std::uint64_t always_enumerated = 1 << 16;
constexpr std::uint64_t first_sample = 64;
// A step that is cut short is lost, so none takes more than about a second.
constexpr std::uint64_t most_hits_in_a_step = 1 << 24;
/// Cases with no more patterns than this, or bits in their frames, are decoded in full.
constexpr double most_patterns_to_complete = 0x1p24;
constexpr double most_bits_to_complete = 0x1p31;

/// The relative half-width of the 95% interval that this many errors give in plain sampling.
double precision_of(std::uint64_t errors) {
  return 1.96 / std::sqrt(static_cast<double>(errors));
}

void keep_examples(std::vector<FailedFrame>& kept, const std::vector<FailedFrame>& more) {
  for (const FailedFrame& failure : more) {
    const std::size_t alike =
        std::count_if(kept.begin(), kept.end(),
                      [&](const FailedFrame& other) { return other.outcome == failure.outcome; });
    if (alike < Tally::failures_kept_per_outcome &&
        std::find(kept.begin(), kept.end(), failure) == kept.end()) {
      kept.push_back(failure);
    }
  }
}

std::optional<CaseLaw> case_law_of(const Point& point) {
  const DivisibleChannel* channel = as_divisible(*point.channel.channel);
  return channel != nullptr ? std::optional(channel->case_law()) : std::nullopt;
}

}  // namespace

class Stratifier::Run {
 public:
  Run(Stratifier& owner, const Point& point, const StopRule& rule, Progress progress,
      const Supervision& supervision)
      : owner_(owner),
        point_(point),
        rule_(rule.or_default()),
        has_own_targets_(rule.has_target()),
        supervision_(supervision),
        cases_(case_law_of(point)),
        law_(cases_ ? WeightLaw() : point.channel.channel->weight_law(false).value()),
        relies_on_theory_(!cases_ && leaves_silent_rate_to_theory(point.code(), law_)),
        earlier_seconds_(progress.seconds),
        progress_(std::move(progress)),
        strata_(progress_.strata) {
    const CodeInfo& code = point.code();
    std::tie(strata_.safe_weight, strata_.loud_weight) =
        promised_weights(code, cases_ ? reliance_on(code, *cases_) : reliance_on(code, law_));
    cases_ ? queue_cases(*cases_) : queue_weights();
    // Safe weights come first, so that a broken guarantee is found before it is relied on.
    const auto urgency = [this](Key key) { return is_safe(key) ? 2.0 : chance_of(key); };
    std::sort(waiting_.begin(), waiting_.end(),
              [&](auto a, auto b) { return std::pair(urgency(a), b) < std::pair(urgency(b), a); });
    sum_up();
  }

  Progress finish() {
    progress_.stopped_by = "running";
    while (const std::optional<Key> key = choose_stratum()) {
      if (!extend(*key)) break;
      sum_up();
      if (supervision_.on_progress) supervision_.on_progress(progress_);
    }
    return std::move(progress_);
  }

 private:
  using Key = Stratum::Key;

  void queue_weights() {
    // The weights past the law's list form one stratum, under a weight that no guarantee covers.
    const auto listed = static_cast<std::uint32_t>(law_.chances.size());
    const bool reaches_beyond = law_.beyond > 0 && law_.given_weight && law_.given_beyond;
    const std::uint32_t heavy = std::max(listed, strata_.loud_weight + 1);
    if (reaches_beyond && place_of({listed, 0}) == strata_.measured.end())
      waiting_.push_back({heavy});
    unreachable_chance_ = reaches_beyond ? 0 : law_.beyond;
    for (std::uint32_t weight = 0; weight < listed; ++weight) {
      if (law_.chances[weight] > 0 && find({weight}) == nullptr) waiting_.push_back({weight});
    }
  }

  void queue_cases(const CaseLaw& law) {
    double patterns = 0;
    for (std::uint32_t number = 1; number <= law.cases.size(); ++number) {
      const Patterns& each = *law.cases[number - 1].patterns;
      const Key key{each.weight, number};
      if (find(key) == nullptr) waiting_.push_back(key);
      if (!is_safe(key)) patterns += each.size ? static_cast<double>(*each.size) : HUGE_VAL;
    }
    unreachable_chance_ = law.unlisted;
    can_be_completed_ = !has_own_targets_ && point_.code().codeword_independent &&
                        law.unlisted == 0 && patterns <= most_patterns_to_complete &&
                        patterns <= static_cast<double>(rule_.max_frames.value_or(frame_limit)) &&
                        patterns * point_.code().frame_bits() <= most_bits_to_complete;
  }

  double seconds() const { return earlier_seconds_ + stopwatch_.seconds(); }
  bool is_safe(Key key) const { return key.weight <= strata_.safe_weight; }

  double chance_of(Key key) const {
    if (cases_) return cases_->cases.at(key.case_number - 1).chance;
    return key.weight < law_.chances.size() ? law_.chances[key.weight] : law_.beyond;
  }

  Stratum* find(Key key) {
    const auto found = place_of(key);
    return found != strata_.measured.end() && found->key() == key ? &*found : nullptr;
  }
  std::vector<Stratum>::iterator place_of(Key key) {
    return std::partition_point(strata_.measured.begin(), strata_.measured.end(),
                                [key](const Stratum& other) { return other.key() < key; });
  }

  void sum_up() {
    Tally total;
    for (const Stratum& stratum : strata_.measured) total += stratum.tally;
    total.failures = std::move(progress_.tally.failures);
    progress_.tally = std::move(total);
    waiting_chance_ = 0;
    for (const Key key : waiting_) waiting_chance_ += is_safe(key) ? 0 : chance_of(key);
    strata_.omitted_chance = waiting_chance_ + unreachable_chance_;
    if (!strata_.measured.empty()) progress_.seconds = seconds();
  }

  /// The stratum to measure next. If there is none, stopped_by says why.
  std::optional<Key> choose_stratum() {
    if (!waiting_.empty() && is_safe(waiting_.back())) return waiting_.back();
    // An estimate of every rate comes before precision, in case a limit ends the point.
    const bool lacks_estimate = lacks_an_estimate();
    if (lacks_estimate && waiting_chance_ > unreachable_chance_ / 100) return waiting_.back();
    const double fer = estimate_stratified(strata_, Metric::fer).value;
    for (const auto& [metric, target] : {std::pair{Metric::fer, rule_.frame_errors},
                                         {Metric::miscorrection_rate, rule_.miscorrections},
                                         {Metric::silent_rate, rule_.silent}}) {
      if (has_own_targets_ && !target) continue;
      if (metric != Metric::fer && relies_on_theory_ &&
          random_silent_share(point_.code()) < least_sampled_share / 100)
        continue;
      const double floor = has_own_targets_ || metric == Metric::fer ? 0 : rare_silent_share * fer;
      const double precision = has_own_targets_ ? precision_of(*target) : default_precision;
      if (const auto key = improve(metric, precision, floor)) return key;
    }
    if (const auto key = seek_rare_silent_failures()) return key;
    // Exactness comes last, so that a limit which cuts it short leaves a good estimate.
    is_completing_ = can_be_completed_;
    if (const auto key = is_completing_ ? find_incomplete() : std::nullopt) return key;
    const bool falls_short = lacks_estimate || unreachable_chance_ > fer * default_precision / 10;
    progress_.stopped_by = falls_short ? "max_weight" : "precision";
    return std::nullopt;
  }

  /// It gives up once they are known to be far rarer than uniform syndromes would make them.
  std::optional<Key> seek_rare_silent_failures() const {
    const double share = random_silent_share(point_.code());
    if (has_own_targets_ || !point_.code().bounded_distance || cases_ ||
        law_.hits == Hits::erasures || share < least_sampled_share || relies_on_theory_)
      return std::nullopt;
    const double can_be_silent = chance_above(law_, strata_.loud_weight);
    return improve(Metric::silent_rate, rough_precision, share * can_be_silent / 2);
  }

  std::optional<Key> find_incomplete() const {
    if (!waiting_.empty()) return waiting_.back();
    for (const Stratum& stratum : strata_.measured) {
      if (!is_settled(strata_, stratum, Metric::fer)) return stratum.key();
    }
    return std::nullopt;
  }

  bool lacks_an_estimate() const {
    const CodeInfo& code = point_.code();
    return std::any_of(all_metrics.begin(), all_metrics.end(), [&](Metric metric) {
      return (metric != Metric::word_error_rate || code.parts != 0) &&
             omits_too_much(
                 strata_, metric,
                 units_per_frame(metric, code.k * code.alphabet.counted_bits(code.symbol_bits),
                                 code.parts));
    });
  }

  /// The stratum that narrows the interval most for its cost, unless the interval is narrow enough
  /// or lies below `floor`.
  std::optional<Key> improve(Metric metric, double precision, double floor) const {
    const Estimate rate = estimate_stratified(strata_, metric);
    const double high = rate.high - unreachable_chance_;  // no effort reduces that part
    if (high <= floor) return std::nullopt;
    if (high <= rate.value * (1 + precision) && rate.low >= rate.value * (1 - precision)) {
      // What is left out also pulls the estimate down, so it must be well inside the interval.
      return waiting_chance_ > rate.value * precision / 10 ? std::optional(waiting_.back())
                                                           : std::nullopt;
    }
    std::optional<Key> best;
    long double best_gain = 0;
    const auto consider = [&](Key key, long double variance, std::uint64_t patterns) {
      const long double gain = variance / patterns / (key.weight + 1);
      if (gain > best_gain) best = key;
      best_gain = std::max(best_gain, gain);
    };
    if (!waiting_.empty())
      consider(waiting_.back(), 1.0L * waiting_chance_ * waiting_chance_, first_sample);
    for (const Stratum& stratum : strata_.measured) {
      if (is_settled(strata_, stratum, metric)) continue;
      const std::uint64_t frames = stratum.tally.frames();
      const std::uint64_t events = count_events(stratum.tally, metric).sum;
      const long double share = static_cast<long double>(stratum.chance) / frames;
      consider(stratum.key(), share * share * (std::min(events, frames - events) + 4), frames);
    }
    return best;
  }

  std::uint64_t next_sample(std::uint32_t weight, std::uint64_t done) const {
    if (done > 0) return done + std::min(done, 1 + most_hits_in_a_step / (weight + 8));
    if (weight > strata_.safe_weight) return first_sample;
    const std::uint64_t share = (1 << 20) / ((strata_.safe_weight + 1ULL) * (weight + 1));
    return std::clamp<std::uint64_t>(share, 1, 4096);
  }

  /// The length of the stratum's list, if it has one. A list meets each pattern on one word, which
  /// settles nothing where the outcome depends on that.
  std::optional<std::uint64_t> count_all(Key key) const {
    if (!point_.code().codeword_independent && key.weight > 0) return std::nullopt;
    if (cases_) return cases_->cases.at(key.case_number - 1).patterns->size;
    if (law_.given_weight && key.weight > 0) return std::nullopt;
    return count_patterns(point_.code(), key.weight, law_.hits);
  }

  /// All patterns of the stratum if they are few enough, or else the next part of their sample.
  PatternList next_patterns(Key key, std::uint64_t done) const {
    const std::uint64_t size = next_sample(key.weight, done);
    const std::optional<std::uint64_t> all = count_all(key);
    if (all && (is_completing_ || *all <= std::max(always_enumerated, 4 * (size - done))) &&
        *all + progress_.tally.frames() - done <= rule_.max_frames.value_or(frame_limit)) {
      if (cases_) return {case_patterns(point_, *cases_, key.case_number, true), *all};
      PatternList list = list_patterns(point_.codec, key.weight, law_.hits);
      list.point.seed = point_.seed;
      return list;
    }
    return {cases_ ? case_patterns(point_, *cases_, key.case_number, false)
                   : sample_patterns(point_, law_, key.weight),
            size, false};
  }

  /// What the counts are kept under for other points; empty if they hold for this one alone.
  std::string cache_name(Key key, const PatternList& patterns) const {
    if (cases_) {
      const bool is_certain = patterns.is_complete && patterns.point.method == Method::pattern;
      return is_certain ? cases_->cases.at(key.case_number - 1).patterns->list_name : "";
    }
    if (law_.given_weight) return "";
    return fmt::format("{} {} {}", patterns.point.channel.spec, point_.seed, patterns.size);
  }

  /// Gives nothing, and sets stopped_by, if a limit or an interrupt comes first.
  std::optional<Tally> decode(const PatternList& patterns, const std::string& name,
                              const Tally& earlier) {
    const bool is_first = strata_.measured.empty();
    const std::uint64_t total = progress_.tally.frames() - earlier.frames() + patterns.size;
    const double seconds_left =
        is_first ? HUGE_VAL : rule_.max_seconds.value_or(HUGE_VAL) - seconds();
    const bool is_too_many = !is_first && total > rule_.max_frames.value_or(frame_limit);
    if (is_too_many || seconds_left <= 0) {
      progress_.stopped_by = is_too_many ? "max_frames" : "max_seconds";
      return std::nullopt;
    }
    if (const auto cached = owner_.cache_.find(name); cached != owner_.cache_.end())
      return cached->second;
    Progress step{patterns.is_complete ? Tally() : earlier};
    step.end_frame = step.tally.frames();
    step = simulate(patterns.point, {.max_frames = patterns.size, .max_seconds = seconds_left},
                    owner_.workers_, std::move(step),
                    {{}, supervision_.interrupt, supervision_.is_paused});
    if (step.tally.frames() < patterns.size) {
      progress_.stopped_by = supervision_.interrupted() ? "interrupted" : "max_seconds";
      progress_.seconds = seconds();
      return std::nullopt;
    }
    if (!name.empty()) owner_.cache_[name] = step.tally;
    return step.tally;
  }

  bool extend(Key key) {
    Stratum stratum = find(key) != nullptr
                          ? *find(key)
                          : Stratum{key.weight, chance_of(key), false, {}, key.case_number};
    const PatternList patterns = next_patterns(key, stratum.tally.frames());
    std::optional<Tally> tally = decode(patterns, cache_name(key, patterns), stratum.tally);
    if (!tally) return false;
    require_guarantee(key.weight, *tally);
    keep_examples(progress_.tally.failures, std::exchange(tally->failures, {}));
    tally->by_weight = {{key.weight, tally->outcomes}};
    stratum.tally = std::move(*tally);
    stratum.is_enumerated = patterns.is_complete;
    if (find(key) == nullptr) {
      waiting_.pop_back();
      strata_.measured.insert(place_of(key), stratum);
    }
    *find(key) = std::move(stratum);
    return true;
  }

  void require_guarantee(std::uint32_t weight, const Tally& tally) const {
    for (const FailedFrame& failure : tally.failures) {
      if (weight >
          (failure.outcome == Outcome::detected ? strata_.safe_weight : strata_.loud_weight))
        continue;
      throw BrokenGuarantee(fmt::format(
          "{} breaks its guarantee at weight {}: errors at {} end as {}", point_.codec.spec, weight,
          to_text(failure.errors, point_.code().symbol_bits), to_string(failure.outcome)));
    }
  }

  Stratifier& owner_;
  const Point& point_;
  const StopRule rule_;
  const bool has_own_targets_;
  const Supervision& supervision_;
  const Stopwatch stopwatch_;
  const std::optional<CaseLaw> cases_;
  const WeightLaw law_;          // empty if there are cases
  const bool relies_on_theory_;  // for the silent rate
  const double earlier_seconds_;
  Progress progress_;
  Strata& strata_;
  std::vector<Key> waiting_;  // strata not yet measured; the next one is last
  double waiting_chance_ = 0;
  double unreachable_chance_ = 0;
  bool can_be_completed_ = false;
  bool is_completing_ = false;
};

Progress Stratifier::measure(const Point& point, const StopRule& rule, Progress progress,
                             const Supervision& supervision) {
  if (cached_codec_ != point.codec.spec) cache_.clear();
  cached_codec_ = point.codec.spec;
  return Run(*this, point, rule, std::move(progress), supervision).finish();
}

}  // namespace fecsim
