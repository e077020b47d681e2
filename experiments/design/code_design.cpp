#include "fecsim/experiments/design/code_design.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "fecsim/core/methods/silent_failures.hpp"
#include "fecsim/experiments/design/ladders.hpp"

namespace fecsim {
namespace {

/// Raises a ceiling on the check bits step by step. A ladder is climbed rung by rung only from
/// where it meets the frame error rate, which bisection finds.
class Designer {
 public:
  Designer(const DesignRequest& request, const Registry& registry, Workers& workers)
      : request_(request),
        rates_(registry, request.channel, workers),
        ladders_(ladders_for(request.message_bits)),
        next_rungs_(ladders_.size()) {}

  Design run() {
    const std::uint32_t most = request_.most_check_bits();
    for (std::uint32_t ceiling = 8, below = 0; below < std::min(most, cutoff()) && !is_full();
         below = ceiling, ceiling += ceiling / 4) {
      for (const auto& [check_bits, ladder, rung] :
           rungs_to_try(std::min({ceiling, most, cutoff()}))) {
        if (!is_full() && check_bits <= cutoff() && !answered_.contains(ladders_[ladder].family))
          try_rung(ladders_[ladder], ladders_[ladder].rungs[rung]);
      }
    }
    if (!has_fitted_any_) throw InputError(first_refusal_);
    return std::move(design_);
  }

 private:
  using Place = std::tuple<std::uint32_t, std::size_t, std::size_t>;  // check bits, ladder, rung

  bool is_full() const { return design_.answers.size() >= request_.most_answers; }
  std::uint32_t cutoff() const {
    if (design_.answers.empty()) return UINT32_MAX;
    const CodeInfo& best = design_.answers[0].codec.codec->info();
    return 2 * (best.frame_bits() - best.message_bits()) + 16;
  }

  /// Nothing if the channel does not fit that code, as where devices must divide its frame.
  std::optional<Point> point_of(const std::string& codec) {
    try {
      Point point = rates_.make_point_of(codec);
      has_fitted_any_ = true;
      return point;
    } catch (const InputError& error) {
      if (first_refusal_.empty()) first_refusal_ = error.what();
      return std::nullopt;
    }
  }

  /// A code that the channel does not fit tells nothing of those below it.
  bool surely_misses_fer(const std::string& codec) {
    const std::optional<Point> point = point_of(codec);
    return point && rates_.frame_error_rate(*point, request_.fer).misses(request_.fer);
  }

  /// The least value from `low` to `high` whose code may meet the FER, given that the last one's
  /// may.
  template <typename SpecOf>
  std::size_t first_that_may_meet_fer(std::size_t low, std::size_t high, const SpecOf& spec_of) {
    while (low < high) {
      const std::size_t middle = (low + high) / 2;
      surely_misses_fer(spec_of(middle)) ? low = middle + 1 : high = middle;
    }
    return low;
  }

  std::set<Place> rungs_to_try(std::uint32_t ceiling) {
    std::set<Place> places;
    for (std::size_t ladder = 0; ladder < ladders_.size(); ++ladder) {
      const std::vector<Rung>& rungs = ladders_[ladder].rungs;
      const std::size_t first = next_rungs_[ladder];
      std::size_t& end = next_rungs_[ladder];
      while (end < rungs.size() && rungs[end].check_bits <= ceiling) ++end;
      if (end == first || answered_.contains(ladders_[ladder].family) ||
          surely_misses_fer(rungs[end - 1].spec))
        continue;
      for (std::size_t rung = first_that_may_meet_fer(first, end - 1,
                                                      [&](std::size_t i) { return rungs[i].spec; });
           rung < end; ++rung)
        places.emplace(rungs[rung].check_bits, ladder, rung);
    }
    return places;
  }

  // The lowest radius that meets the FER is the one that fails silently least often.
  void try_rung(const Ladder& ladder, const Rung& rung) {
    const auto with_radius = [&](std::size_t radius) { return rung.with_radius(radius); };
    const std::size_t radius =
        request_.silent ? first_that_may_meet_fer(0, rung.radius, with_radius) : rung.radius;
    const std::optional<Point> point = point_of(with_radius(radius));
    if (!point) return;
    const KnownRate fer = rates_.frame_error_rate(*point, request_.fer);
    if (fer.misses(request_.fer)) return;
    const KnownRate silent = rates_.silent_rate(*point, request_.silent);
    if (silent.misses(request_.silent.value_or(1))) return;
    if (fer.meets(request_.fer) && silent.meets(request_.silent.value_or(1))) {
      answered_.insert(ladder.family);
      rates_.spend_less();
      if (!repeats_an_answer(point->code())) design_.answers.push_back({point->codec, fer, silent});
    } else if (design_.answers.empty() &&
               (silent.meets(request_.silent.value_or(1)) || is_promising(point->code(), silent))) {
      design_.unsettled.push_back(point->codec.spec);
    }
  }

  /// Whether the silent rate would be near its target if the syndromes of heavy patterns were
  /// uniform.
  bool is_promising(const CodeInfo& code, const KnownRate& silent) const {
    constexpr double leeway = 30;
    return silent.basis != KnownRate::Basis::bound ||
           silent.rate.high * random_silent_share(code) <= leeway * request_.silent.value_or(1);
  }

  /// As a BCH code for one error does a Hamming code.
  bool repeats_an_answer(const CodeInfo& code) const {
    const auto sizes_of = [](const CodeInfo& info) {
      return std::tuple(info.n, info.k, info.symbol_bits, info.corrects);
    };
    return std::ranges::any_of(design_.answers, [&](const DesignAnswer& answer) {
      return sizes_of(answer.codec.codec->info()) == sizes_of(code);
    });
  }

  const DesignRequest& request_;
  RateFinder rates_;
  std::vector<Ladder> ladders_;
  std::vector<std::size_t> next_rungs_;  // by ladder
  std::set<std::string> answered_;       // families
  bool has_fitted_any_ = false;
  std::string first_refusal_;
  Design design_;
};

}  // namespace

Design design_codes(const DesignRequest& request, const Registry& registry, Workers& workers) {
  return Designer(request, registry, workers).run();
}

}  // namespace fecsim
