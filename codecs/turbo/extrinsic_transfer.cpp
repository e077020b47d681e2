#include "fecsim/codecs/turbo/extrinsic_transfer.hpp"

#include <algorithm>
#include <cmath>

#include "fecsim/core/noise/gaussian_llrs.hpp"
#include "fecsim/core/words/word_arithmetic.hpp"

namespace fecsim {
namespace {

constexpr std::size_t transfer_steps = 20;
constexpr std::size_t num_groups = 8;
constexpr double student_quantile = 2.365;  // for their 7 degrees of freedom

/// Information from a histogram, which needs no trust that the values are true LLRs, as those of
/// max-log-MAP and SOVA are not.
class LlrHistogram {
 public:
  /// Positive if it points to the bit that was sent.
  void add(float llr) {
    const auto size = static_cast<std::size_t>(std::min(std::ceil(std::abs(llr) * 4), 80.0F));
    ++counts_.at(size).at(llr < 0 ? 1 : 0);
  }
  void add(const LlrHistogram& other) {
    for (std::size_t size = 0; size < counts_.size(); ++size) {
      for (std::size_t sign = 0; sign < 2; ++sign)
        counts_.at(size).at(sign) += other.counts_.at(size).at(sign);
    }
  }
  double information() const {
    double sum = 0;
    double total = counts_[0][0];
    for (const auto& [right, wrong] : std::span(counts_).subspan(1)) {
      total += right + wrong;
      for (const double count : {right, wrong})
        sum += count > 0 ? count * std::log2(2 * count / (right + wrong)) : 0;
    }
    return sum / total;
  }

 private:
  std::array<std::array<double, 2>, 81> counts_{};
};

class TransferBench {
 public:
  TransferBench(const TurboCodec& codec, const Channel& channel, unsigned encoder)
      : code_(codec.code()),
        channel_(channel),
        encoder_(encoder),
        siso_(make_siso(code_.encoders.at(encoder), codec.settings().rule, float())),
        lanes_(siso_->lanes()),
        places_(siso_places(code_, encoder)),
        posteriors_(code_.num_steps() * lanes_) {}

  /// The same frames serve every a-priori information, which keeps the curve smooth.
  void run(Random& random, std::size_t frames, std::span<LlrHistogram> histograms) {
    messages_.reset(frames, code_.k());
    fill_with_random(random, {}, messages_);
    Words words(frames, code_.sent.size());
    code_.encode(messages_, words);
    received_.resize(frames * code_.sent.size());
    channel_.draw_llrs(random, words, received_);
    noise_.resize(frames * code_.k());
    random.fill_gaussian(noise_);
    for (std::size_t first = 0; first < frames; first += lanes_) {
      const std::size_t count = std::min(lanes_, frames - first);
      receive(first, count);
      for (std::size_t step = 0; step < histograms.size(); ++step)
        measure(first, count, deviations_.at(step), histograms[step]);
    }
  }

 private:
  static std::array<float, transfer_steps + 1> find_deviations() {
    std::array<float, transfer_steps + 1> deviations{};
    for (std::size_t step = 1; step <= transfer_steps; ++step)
      deviations.at(step) =
          static_cast<float>(deviation_for_information(1.0 * step / transfer_steps));
    return deviations;
  }

  void receive(std::size_t first, std::size_t count) {
    llrs_.assign((code_.mother_size() + code_.k()) * lanes_, 0);
    for (std::size_t lane = 0; lane < count; ++lane) {
      const Llr* llr = &received_[(first + lane) * code_.sent.size()];
      for (const std::uint32_t place : code_.sent)
        llrs_[place * lanes_ + lane] +=
            std::clamp(llr++->value, -siso_float_limit, siso_float_limit);
    }
  }

  void measure(std::size_t first, std::size_t count, float deviation, LlrHistogram& histogram) {
    float* const sums = &llrs_[code_.mother_size() * lanes_];
    const auto sign = [&](std::size_t lane, std::uint32_t bit) {
      return messages_[first + lane][bit] != 0 ? -1.0F : 1.0F;
    };
    for (std::uint32_t bit = 0; bit < code_.k(); ++bit) {
      for (std::size_t lane = 0; lane < count; ++lane) {
        const float a_priori =
            deviation * (deviation / 2 + noise_[(first + lane) * code_.k() + bit]);
        sums[bit * lanes_ + lane] =
            llrs_[code_.place(0, bit, 0) * lanes_ + lane] + sign(lane, bit) * a_priori;
      }
    }
    siso_->run(llrs_.data(), places_, posteriors_.data());
    for (std::uint32_t step = 0; step < code_.k(); ++step) {
      const std::uint32_t bit = code_.input_of(encoder_, step);
      for (std::size_t lane = 0; lane < count; ++lane)
        histogram.add(sign(lane, bit) *
                      (posteriors_[step * lanes_ + lane] - sums[bit * lanes_ + lane]));
    }
  }

  const TurboCode& code_;
  const Channel& channel_;
  unsigned encoder_;
  std::unique_ptr<Siso<float>> siso_;
  std::size_t lanes_;
  std::vector<std::uint32_t> places_;
  const std::array<float, transfer_steps + 1> deviations_ = find_deviations();
  Words messages_;
  std::vector<Llr> received_;
  std::vector<float> noise_, llrs_, posteriors_;
};

double transfer_at(const TransferCurve& curve, double a_priori) {
  const double place = std::clamp(a_priori, 0.0, 1.0) * transfer_steps;
  const std::size_t below = std::min(static_cast<std::size_t>(place), transfer_steps - 1);
  return std::lerp(curve[below].extrinsic, curve[below + 1].extrinsic,
                   place - static_cast<double>(below));
}

}  // namespace

TransferCurve measure_transfer(const TurboCodec& codec, const Channel& channel, unsigned encoder,
                               std::uint64_t bits, std::uint64_t seed) {
  const CodeInfo& code = codec.info();
  const std::uint64_t frames = (bits - 1) / num_groups / code.k + 1;
  const std::uint64_t most_frames = std::max<std::uint64_t>((1 << 22) / code.n, 1);
  TransferBench bench(codec, channel, encoder);
  std::vector<std::vector<LlrHistogram>> groups(num_groups,
                                                std::vector<LlrHistogram>(transfer_steps + 1));
  Random random(seed, encoder);
  for (auto& group : groups) {
    for (std::uint64_t done = 0; done < frames; done += most_frames)
      bench.run(random, std::min(most_frames, frames - done), group);
  }
  TransferCurve curve;
  for (std::size_t step = 0; step <= transfer_steps; ++step) {
    LlrHistogram all;
    double sum = 0;
    double squares = 0;
    for (const auto& group : groups) {
      all.add(group[step]);
      sum += group[step].information();
      squares += std::pow(group[step].information(), 2);
    }
    const double variance = std::max(squares - sum * sum / num_groups, 0.0) / (num_groups - 1);
    curve.push_back({1.0 * step / transfer_steps, all.information(),
                     student_quantile * std::sqrt(variance / num_groups)});
  }
  return curve;
}

Trajectory follow_transfer(const std::array<TransferCurve, 2>& curves) {
  Trajectory path{{{0, 0}}, std::nullopt};
  double second = 0;
  for (unsigned iteration = 1; iteration <= 200 && !path.iterations; ++iteration) {
    const double first = transfer_at(curves[0], second);
    const double next = transfer_at(curves[1], first);
    path.corners.insert(path.corners.end(), {{second, first}, {next, first}});
    if (std::max(first, next) > 0.99) path.iterations = iteration;
    if (next < second + 1e-4) break;
    second = next;
  }
  return path;
}

}  // namespace fecsim
