#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/results/check/references.hpp"
#include "fecsim/results/check/trace.hpp"

// Says in fecsim's terms what a trace measured, and pairs it with the records that measure the
// same.
namespace fecsim {
namespace {

std::string setting_or(const Trace& trace, const std::string& key, const std::string& fallback) {
  return trace.settings.contains(key) ? trace.setting(key) : fallback;
}

/// Throws InputError if fecsim cannot simulate what the trace did.
void require_counterpart(const Trace& trace) {
  const std::string& family = trace.setting("codec.type");
  if (!find_name(family, {"bch", "rs", "ldpc", "ra", "repetition", "uncoded", "rsc", "turbo",
                          "polar", "tpc"}))
    throw InputError(
        fmt::format("the trace is of a {} code, which fecsim does not have", abbreviate(family)));
  const std::string& channel = trace.setting("channel.type");
  if (!find_name(channel, {"awgn", "rayleigh", "bsc", "bec"}))
    throw InputError(
        fmt::format("the trace's channel is {}, which fecsim does not have", abbreviate(channel)));
  if (channel == "bec" && family == "ldpc" &&
      setting_or(trace, "decoder.type(d)", "bppeeling") != "bppeeling") {
    throw InputError(
        "the two tools count unsolved erasures differently: AFF3CT's belief propagation decodes on "
        "from guesses at them, and fecsim's stops there; only traces of its peeling decoder "
        "compare");
  }
  if (setting_or(trace, "channel.blockfadingpolicy", "no") != "no")
    throw InputError(
        "the trace's fades last for more than a symbol, and their length is not in it");
}

/// What follows the noise in the canonical spec of the trace's channel, for each way to write it.
std::vector<std::string> modulations_of(const Trace& trace) {
  const std::string& channel = trace.setting("channel.type");
  if (channel != "awgn" && channel != "rayleigh") return {""};
  const std::string& modem = trace.setting("modem.type");
  const auto bits = parse_count(setting_or(trace, "modem.bitspersymbol", "1")).value_or(0);
  if (modem == "bpsk" || (bits == 1 && (modem == "psk" || modem == "pam"))) return {""};
  if (bits == 2 && (modem == "psk" || modem == "qam")) {
    if (channel == "awgn" && trace.setting("simulation.noisetype(e)") == "ebn0")
      return {"", ", modulation=qpsk"};
    return {", modulation=qpsk"};
  }
  if ((modem == "qam" && bits % 2 == 0 && bits >= 4 && bits <= 8) ||
      (modem == "pam" && bits >= 2 && bits <= 4)) {
    return {fmt::format(
        ", modulation={}{}{}", modem, 1 << bits,
        setting_or(trace, "modem.maxtype", "max") == "max" ? ", demapper=max-log" : "")};
  }
  throw InputError(fmt::format(
      "the trace's modulation is {} with {} bits a symbol, and not BPSK, QPSK, square QAM or PAM",
      abbreviate(modem), bits));
}

class TracePairer {
 public:
  explicit TracePairer(const Trace& trace)
      : trace_(trace),
        family_(trace.setting("codec.type")),
        k_(size(family_ == "polar" && trace.settings.contains("source.info.bits(kinfo)")
                    ? "source.info.bits(kinfo)"  // the codec's K counts the CRC
                    : "codec.info.bits(k)")),
        n_(size("codec.framesize(n)")),
        channel_(trace.setting("channel.type")),
        modulations_(modulations_of(trace)),
        guesses_erasures_(channel_ == "bec" && (family_ == "bch" || family_ == "rs")) {}

  Pairing pair(const std::vector<Record>& records) {
    std::vector<const Record*> same_code;
    for (const Record& record : records) {
      if (is_same_code(record)) same_code.push_back(&record);
    }
    for (const Trace::Point& point : trace_.points) {
      const std::size_t before = pairing_.comparisons.size();
      for (const Record* record : records_at(point, same_code)) compare(*record, point);
      pairing_.unused_references += pairing_.comparisons.size() == before ? 1 : 0;
    }
    explain(!same_code.empty());
    return std::move(pairing_);
  }

 private:
  std::uint64_t size(const std::string& key) const {
    const std::uint64_t bits = parse_count(trace_.setting(key)).value_or(0);
    if (bits == 0 || bits > max_frame_bits)
      throw InputError("the trace's K and N must be sizes of a frame");
    return bits;
  }

  /// The trace's frame is many independent copies of this one-bit code.
  bool is_one_copy(const Record& record) const {
    return (family_ == "repetition" || family_ == "uncoded") && record.k == 1 && k_ > 1 &&
           record.n * k_ == n_ && modulations_[0].empty();
  }

  bool is_radio() const { return channel_ == "awgn" || channel_ == "rayleigh"; }
  bool is_ccsds() const { return setting_or(trace_, "interleaver.type", "") == "ccsds"; }

  bool is_same_code(const Record& record) const {
    const std::string spec = fold_name(record.codec);
    const std::string name = spec.substr(0, spec.find('('));
    const bool has_size = k_ == std::uint64_t{record.k} * record.symbol_bits &&
                          n_ == std::uint64_t{record.n} * record.symbol_bits;
    if (family_ == "repetition") {
      const bool is_soft = spec.find("decoder=ml") != std::string::npos;
      return (spec.starts_with("repetition(") || spec.starts_with("interleave(repetition(")) &&
             (has_size || is_one_copy(record)) && (is_soft || !is_radio());
    }
    if (family_ == "rsc")
      return name == "conv" && spec.find("feedback=") != std::string::npos && has_size;
    if (family_ == "tpc")
      return name == "product" && spec.find("decoder=chasepyndiah") != std::string::npos &&
             has_size;
    if (family_ == "polar") return name == "polar" && has_size;
    if (family_ == "ra") return name == "ra" && has_size;
    if (find_name(name, {"dvbs2", "ar4ja", "ccsdsc2", "ira"})) return family_ == "ldpc" && has_size;
    if (name == "ccsdsturbo")
      return family_ == "turbo" && is_ccsds() && k_ == record.k && n_ == record.n + 4;
    return (name.ends_with(family_) || (family_ == "bch" && name == "hamming")) &&
           (has_size || is_one_copy(record));
  }

  std::string channel_prefix() const {
    const std::string& kind = trace_.setting("simulation.noisetype(e)");
    return fmt::format("{}({}=", guesses_erasures_ ? "bsc" : channel_, kind == "ep" ? "p" : kind);
  }
  double noise_of(const Trace::Point& point) const {
    return point.noise / (guesses_erasures_ ? 2 : 1);
  }

  bool is_at(const Record& record, const Trace::Point& point) const {
    const std::string rest =
        record.channel.substr(std::min(record.channel.find_first_of(",)"), record.channel.size()));
    return record.channel.starts_with(channel_prefix()) &&
           std::ranges::any_of(
               modulations_,
               [&](const std::string& modulation) { return rest == modulation + ')'; }) &&
           !record.coordinates.empty() &&
           std::abs(record.coordinates[0].value - noise_of(point)) <= 1e-9 * std::abs(point.noise);
  }

  bool is_redesigned() const {
    return family_ == "polar" &&
           setting_or(trace_, "encoder.sigma", setting_or(trace_, "encoder.noise", "")) ==
               "adaptive" &&
           setting_or(trace_, "encoder.type#2", "") == "ga";
  }

  /// Where the trace has a new code for each point, a record that was designed for it hides the
  /// others.
  std::vector<const Record*> records_at(const Trace::Point& point,
                                        std::vector<const Record*> records) const {
    std::erase_if(records, [&](const Record* record) { return !is_at(*record, point); });
    const auto has_other_design = [&](const Record* record) {
      const auto design = item_text(parse_spec(record->codec), "design_ebn0");
      return !design || std::abs(parse_real(*design).value_or(NAN) - point.noise) > 1e-9;
    };
    if (is_redesigned() && !std::ranges::all_of(records, has_other_design))
      std::erase_if(records, has_other_design);
    return records;
  }

  /// A polar code has other bit errors when it is systematic, and the same frame errors.
  bool has_same_bits(const Record& record) const {
    return family_ != "polar" || (setting_or(trace_, "encoder.systematic", "yes") == "yes") ==
                                     (record.codec.find("systematic=true") != std::string::npos);
  }

  bool counts_open_erasures() const { return channel_ == "bec" && !guesses_erasures_; }

  void compare(const Record& record, const Trace::Point& point) {
    const Metric metric = counts_open_erasures() ? Metric::fer : Metric::message_error_rate;
    const std::uint64_t bits = point.bit_errors.value_or(0);
    const bool has_bits = point.bit_errors && bits >= point.frame_errors &&
                          bits <= __uint128_t{point.frame_errors} * k_;
    if (is_one_copy(record)) {
      if (has_bits && point.frames <= frame_limit / k_)
        pairing_.comparisons.push_back(
            {&record, metric, Evidence::counted(bits, point.frames * k_), {}, true});
      return;
    }
    pairing_.comparisons.push_back(
        {&record, metric, Evidence::counted(point.frame_errors, point.frames), {}, true});
    if (has_bits && !counts_open_erasures() && has_same_bits(record))
      pairing_.comparisons.push_back(
          {&record, Metric::ber, Evidence::summed(bits, point.frame_errors, point.frames, k_)});
  }

  std::string polar_to_run() const {
    std::string spec = fmt::format("polar({},{}", n_, k_);
    if (setting_or(trace_, "encoder.type#2", "") != "5g")
      spec += is_redesigned() ? ", design=ga, design_ebn0=THE POINT'S" : ", design=THE TRACE'S";
    if (trace_.settings.contains("crc.size(inbit)")) {
      spec += fmt::format(", crc={}, width={}",
                          abbreviate(setting_or(trace_, "crc.polynomial(hexadecimal)", "?")),
                          abbreviate(trace_.setting("crc.size(inbit)")));
    }
    const std::string list = setting_or(trace_, "decoder.maxnum.oflists(l)",
                                        setting_or(trace_, "decoder.num.oflists(l)", "1"));
    if (list != "1") spec += ", list=" + abbreviate(list);
    return spec +
           (setting_or(trace_, "encoder.systematic", "yes") == "yes" ? ", systematic=true)" : ")");
  }

  std::string codec_to_run() const {
    if (family_ == "polar") return polar_to_run();
    if (family_ == "tpc") {
      const std::string word = fmt::format(
          "bch({},{}{})", std::lround(std::sqrt(n_)), std::lround(std::sqrt(k_)),
          setting_or(trace_, "encoder.parityextended", "no") == "yes" ? ", extended=true" : "");
      return fmt::format("product({0}, {0}, decoder=chase-pyndiah, iterations={1}, test_bits={2})",
                         word, abbreviate(setting_or(trace_, "decoder.num.ofiterations(i)", "8")),
                         abbreviate(setting_or(trace_, "decoder.num.leastreliablepos(p)", "5")));
    }
    const std::uint64_t m = std::max<std::uint64_t>(
        parse_count(setting_or(trace_, "decoder.galoisfieldorder(m)", "")).value_or(1), 1);
    if (family_ == "rs") return fmt::format("rs({},{})", n_ / m, k_ / m);
    const auto radius = parse_count(setting_or(trace_, "decoder.correctionpower(t)", ""));
    if (family_ == "bch")
      return fmt::format("bch({},{}{})", n_, k_,
                         radius ? fmt::format(", correct={}", *radius) : "");
    if (family_ == "uncoded") return fmt::format("uncoded({})", k_);
    if (family_ == "repetition")
      return fmt::format("interleave(repetition({}{}), depth={})", n_ / k_,
                         is_radio() ? ", decoder=ml" : "", k_);
    const std::string polynomials = abbreviate(setting_or(trace_, "encoder.polynomials", "?"));
    if (family_ == "rsc")
      return fmt::format("conv with k = {} and the recursive polynomials {}", k_, polynomials);
    if (family_ == "turbo" && is_ccsds()) return fmt::format("ccsds-turbo({})", k_);
    if (family_ == "turbo") {
      return setting_or(trace_, "interleaver.type", "") == "lte" && n_ == 3 * k_ + 12
                 ? fmt::format("lte-turbo({})", k_)
                 : fmt::format("turbo with k = {}, n = {} and the polynomials {}", k_, n_,
                               polynomials);
    }
    if (family_ == "ra") {
      return fmt::format("ra({}, {}, scale=1, iterations={})", k_, n_ / k_,
                         abbreviate(setting_or(trace_, "decoder.num.ofiterations(i)", "10")));
    }
    if (setting_or(trace_, "encoder.type", "") == "ldpcdvbs2")
      return fmt::format("dvb-s2(RATE, bch=false) with n = {} and k = {}", n_, k_);
    return fmt::format("ldpc(FILE) with n = {} and k = {}", n_, k_);
  }

  void explain(bool has_the_code) {
    std::vector<std::string>& notes = pairing_.notes;
    if (guesses_erasures_) {
      notes.emplace_back(
          "AFF3CT's decoder guesses at erased bits where fecsim's fills them in, so its bec(p) is "
          "compared with bsc(p/2)");
    } else if (counts_open_erasures()) {
      notes.emplace_back(
          "AFF3CT counts every unsolved erasure as an error where fecsim guesses at it, so its "
          "frame errors are compared with fer, and its BER with nothing");
    }
    if (family_ == "ldpc") {
      notes.push_back(fmt::format("the trace's decoder: type {}, rule {}, scale {}, {} iterations",
                                  setting_or(trace_, "decoder.type(d)", "?"),
                                  setting_or(trace_, "decoder.implementation", "?"),
                                  setting_or(trace_, "decoder.normalizefactor", "1"),
                                  setting_or(trace_, "decoder.num.ofiterations(i)", "?")));
    }
    if (family_ == "turbo") {
      notes.push_back(fmt::format(
          "the trace's decoder: {}, scaling {}, {} iterations{}",
          setting_or(trace_, "decoder.maxtype", "max") == "max" ? "max-log-map" : "log-map",
          setting_or(trace_, "decoder.scalingfactor(sf)", "none"),
          setting_or(trace_, "decoder.num.ofiterations(i)", "?"),
          is_ccsds() ? "; it sends four tail bits more than the standard" : ""));
    }
    if (!pairing_.comparisons.empty()) {
      // AFF3CT corrects as many errors as it was asked for, even where the code's t is higher.
      if (find_name(family_, {"bch", "polar", "tpc"}))
        notes.push_back("the trace is of " + codec_to_run());
      return;
    }
    std::set<double> noises;
    for (const Trace::Point& point : trace_.points) noises.insert(noise_of(point));
    notes.push_back(fmt::format("{}; run {} on {}[{}]{})",
                                has_the_code ? "no point has the trace's channel"
                                             : "no point has the trace's code and decoder",
                                codec_to_run(), channel_prefix(), fmt::join(noises, ", "),
                                modulations_[0]));
  }

  const Trace& trace_;
  std::string family_;
  std::uint64_t k_;
  std::uint64_t n_;
  std::string channel_;
  std::vector<std::string> modulations_;
  bool guesses_erasures_;
  Pairing pairing_;
};

}  // namespace

Pairing pair_with_trace(const std::vector<Record>& records, const std::string& text) {
  const Trace trace = parse_trace(text);
  if (trace.points.empty()) throw InputError("the trace has no points");
  require_counterpart(trace);
  return TracePairer(trace).pair(records);
}

}  // namespace fecsim
