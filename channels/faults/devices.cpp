#include "fecsim/channels/faults/devices.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <numeric>

#include "fecsim/core/engine/chunk_plan.hpp"
#include "fecsim/core/methods/exhaustive.hpp"
#include "fecsim/core/noise/subsets.hpp"

namespace fecsim {
namespace {

/// Flips the ones of `value`, which has `count` bits, from bit `first` of the frame on.
void flip_bits(Noise& noise, std::uint32_t first, unsigned count, std::uint64_t value,
               unsigned symbol_bits) {
  std::uint64_t rest = value << (64 - count);  // the next bit on top
  while (rest != 0) {
    const int zeros = std::countl_zero(rest);
    first += zeros;
    rest <<= zeros;
    const std::uint32_t position = symbol_bits == 1 ? first : first / symbol_bits;
    const unsigned room = (position + 1) * symbol_bits - first;
    const auto part = static_cast<Symbol>(rest >> (64 - room));
    const std::span<SparseSymbol> earlier = noise.errors.open_word();
    if (!earlier.empty() && earlier.back().position == position) {
      earlier.back().value |= part;
    } else {
      noise.errors.add({position, part});
    }
    first += room;
    rest <<= room;
  }
}

void draw_device_error(const Devices& devices, std::uint32_t device, Random& random, Noise& noise) {
  const std::uint32_t first = device * devices.width;
  const std::uint32_t end = first + devices.bits_of(device);
  if (end - first == 1) return noise.flip_bit(first, devices.shape.symbol_bits);
  for (std::uint64_t any = 0; any == 0;) {
    for (std::uint32_t bit = first; bit < end; bit += 64) {
      const unsigned count = std::min(64U, end - bit);
      const std::uint64_t value = random.bits() >> (64 - count);
      flip_bits(noise, bit, count, value, devices.shape.symbol_bits);
      any |= value;
    }
  }
}

ChannelInfo describe_faults(const FaultyDevices& faulty) {
  const std::uint32_t faults = faulty.chosen + (faulty.has_last ? 1 : 0);
  return {.errors_per_frame = faulty.devices.mean_errors(faults), .symmetric = true};
}

class SampledFaults final : public Channel {
 public:
  explicit SampledFaults(const FaultyDevices& faulty)
      : Channel(describe_faults(faulty)), faulty_(faulty) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    faulty_.draw(random, sent.count, noise);
  }

 private:
  FaultyDevices faulty_;
};

/// The errors count up fastest, then the sets of devices.
class ListedFaults final : public Channel {
 public:
  /// `sets` lists the chosen devices as positions, and each set has so many errors.
  ListedFaults(const FaultyDevices& faulty, std::shared_ptr<const Channel> sets,
               std::uint64_t errors_per_set)
      : Channel(describe_faults(faulty)),
        faulty_(faulty),
        sets_(std::move(sets)),
        errors_per_set_(errors_per_set) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    const std::uint64_t first_set = sent.first / errors_per_set_;
    const std::uint64_t end_set = (sent.first + sent.count - 1) / errors_per_set_ + 1;
    Noise sets;
    sets_->draw(random, {end_set - first_set, nullptr, first_set}, sets);
    std::uint64_t frame = 0;
    std::uint64_t rank = sent.first % errors_per_set_;
    for (std::size_t set = 0; set < sets.errors.size(); ++set, rank = 0) {
      for (; rank < errors_per_set_ && frame < sent.count; ++rank, ++frame) {
        std::uint64_t digits = rank;
        for (const SparseSymbol device : sets.errors[set])
          add_error(device.position, digits, noise);
        if (faulty_.has_last) add_error(faulty_.devices.count() - 1, digits, noise);
        noise.end_frame(frame);
      }
    }
  }

 private:
  /// Takes the device's error from the lowest digit of `digits`.
  void add_error(std::uint32_t device, std::uint64_t& digits, Noise& noise) const {
    const Devices& devices = faulty_.devices;
    const std::uint32_t bits = devices.bits_of(device);
    const std::uint64_t values = (std::uint64_t{1} << bits) - 1;
    flip_bits(noise, device * devices.width, bits, 1 + digits % values, devices.shape.symbol_bits);
    digits /= values;
  }

  FaultyDevices faulty_;
  std::shared_ptr<const Channel> sets_;
  std::uint64_t errors_per_set_;
};

/// Nothing if they are over frame_limit. The candidates are equally wide.
std::optional<std::uint64_t> count_errors_per_set(const FaultyDevices& faulty) {
  const Devices& devices = faulty.devices;
  std::uint64_t count = 1;
  for (std::uint32_t i = 0; i < faulty.chosen + (faulty.has_last ? 1 : 0); ++i) {
    const std::uint32_t bits = devices.bits_of(i < faulty.chosen ? 0 : devices.count() - 1);
    if (bits >= 64 || count > frame_limit / ((std::uint64_t{1} << bits) - 1)) return std::nullopt;
    count *= (std::uint64_t{1} << bits) - 1;
  }
  return count;
}

Case case_of_devices(double chance, const FaultyDevices& faulty) {
  const Devices& devices = faulty.devices;
  const FrameShape shape = devices.shape;
  const std::uint32_t last_bits = faulty.has_last ? devices.bits_of(devices.count() - 1) : 0;
  const std::uint32_t last_symbols = (last_bits + shape.symbol_bits - 1) / shape.symbol_bits;
  Patterns patterns{std::min(devices.most_symbols(faulty.chosen) + last_symbols, shape.n), true,
                    false, false, [faulty] { return std::make_shared<SampledFaults>(faulty); }};
  const Patterns sets = uniform_case({faulty.candidates}, Hits::symbols, faulty.chosen);
  const std::optional<std::uint64_t> errors = count_errors_per_set(faulty);
  if (sets.size && errors && *sets.size <= frame_limit / *errors) {
    patterns.size = *sets.size * *errors;
    patterns.list = [faulty, list_sets = sets.list, errors_per_set = *errors] {
      return std::make_shared<ListedFaults>(faulty, list_sets(), errors_per_set);
    };
    patterns.list_name =
        fmt::format("devices({}, {}, {})", devices.width, faulty.chosen, faulty.has_last);
  }
  return {chance, std::make_shared<Patterns>(std::move(patterns))};
}

}  // namespace

std::uint32_t Devices::most_symbols(std::uint32_t faults) const {
  const unsigned latest_start = shape.symbol_bits - std::gcd(width, shape.symbol_bits);
  const std::uint64_t each = (latest_start + width + shape.symbol_bits - 1) / shape.symbol_bits;
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(faults * each, shape.n));
}

double Devices::mean_errors(std::uint32_t faults) const {
  const auto mean_in = [this](std::uint32_t device) {
    const auto bits = static_cast<int>(bits_of(device));
    return bits / 2.0 / (1 - std::ldexp(1, -bits));
  };
  return faults * ((count() - 1) * mean_in(0) + mean_in(count() - 1)) / count();
}

void FaultyDevices::draw(Random& random, std::uint64_t frames, Noise& noise) const {
  SubsetSampler sets(chosen == 1 ? 0 : candidates);
  for (std::uint64_t frame = 0; frame < frames; ++frame) {
    if (chosen == 1) {
      const auto device = static_cast<std::uint32_t>(random.below(candidates));
      draw_device_error(devices, device, random, noise);
    } else {
      for (const std::uint32_t device : sets.draw(random, chosen))
        draw_device_error(devices, device, random, noise);
    }
    if (has_last) draw_device_error(devices, devices.count() - 1, random, noise);
    noise.end_frame(frame);
  }
}

CaseLaw cases_of_devices(const Devices& devices, std::uint32_t faults) {
  const std::uint32_t count = devices.count();
  if (faults == 0 || devices.width == 1 || devices.width == devices.shape.symbol_bits) {
    const Hits hits = devices.width == 1 ? Hits::bits : Hits::symbols;
    return {{{1, std::make_shared<Patterns>(uniform_case(devices.shape, hits, faults))}}};
  }
  if (devices.are_equal()) return {{case_of_devices(1, {devices, count, faults})}};
  CaseLaw law{{case_of_devices(1.0 * faults / count, {devices, count - 1, faults - 1, true})}};
  if (faults < count)
    law.cases.push_back(
        case_of_devices(1.0 * (count - faults) / count, {devices, count - 1, faults}));
  return law;
}

}  // namespace fecsim
