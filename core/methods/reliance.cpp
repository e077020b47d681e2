#include "fecsim/core/methods/reliance.hpp"

namespace fecsim {

Reliance reliance_of(const Point& point) {
  const Channel& channel = *point.channel.channel;
  if (!point.code().takes_erasures) return Reliance::errors;
  if (const DivisibleChannel* parts = as_divisible(channel))
    return reliance_on(point.code(), parts->case_law());
  return reliance_on(point.code(), channel.weight_law(false).value());
}

Reliance reliance_on(const CodeInfo& code, const CaseLaw& law) {
  bool has_errors = false;
  bool has_erasures = false;
  for (const Case& each : law.cases) {
    if (each.patterns->weight == code.n) continue;  // which no guarantee covers
    has_errors |= each.patterns->has_errors;
    has_erasures |= each.patterns->has_erasures;
  }
  if (!has_erasures || !code.takes_erasures) return Reliance::errors;
  return has_errors ? Reliance::errors_and_erasures : Reliance::erasures;
}

Reliance reliance_on(const CodeInfo& code, const WeightLaw& law) {
  return law.hits == Hits::erasures && code.takes_erasures ? Reliance::erasures : Reliance::errors;
}

std::pair<std::uint32_t, std::uint32_t> promised_weights(const CodeInfo& code, Reliance reliance) {
  if (reliance == Reliance::errors) return {code.corrects, code.detects};
  const std::uint32_t safe = reliance == Reliance::erasures ? code.fills : code.erasures.mixed;
  return {safe, safe};
}

}  // namespace fecsim
