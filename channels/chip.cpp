#include <fmt/format.h>

#include "fecsim/channels/faults/composite.hpp"
#include "fecsim/channels/faults/symbol_laws.hpp"

namespace fecsim {
namespace {

class ChipFaults final : public FaultChannel {
 public:
  ChipFaults(const Devices& devices, std::uint32_t faults)
      : FaultChannel({.errors_per_frame = devices.mean_errors(faults),
                      .hit_probability = faults > 0 ? 1 : 0,
                      .symmetric = true}),
        devices_(devices),
        faults_(faults) {}

  void draw(Random& random, Frames sent, Noise& noise) const override {
    if (faults_ > 0)
      FaultyDevices{devices_, devices_.count(), faults_}.draw(random, sent.count, noise);
  }

  std::optional<WeightLaw> weight_law(bool in_symbols) const override {
    return in_symbols ? law_of_devices(devices_, faults_) : std::nullopt;
  }
  CaseLaw case_law() const override { return cases_of_devices(devices_, faults_); }
  bool treats_bits_alike() const override { return devices_.are_equal() || faults_ == 0; }

 private:
  Devices devices_;
  std::uint32_t faults_;
};

std::shared_ptr<const Channel> make_chip(Arguments& arguments, FrameShape shape) {
  const Devices devices{shape, arguments.size("width")};
  if (arguments.size("faults") > devices.count()) {
    throw InputError(
        fmt::format("faults must be at most {}, the number of devices of width {} in {} bits",
                    devices.count(), devices.width, shape.bits()));
  }
  return std::make_shared<ChipFaults>(devices, arguments.size("faults"));
}

}  // namespace

void register_chip(Registry& registry) {
  registry.add_channel(
      {"chip",
       "faulty memory devices; each with a uniform non-zero error in its bits",
       {Parameter::integer("width", 1, max_frame_bits, "consecutive bits from each device")
            .axis("Device width (bits)", Scale::linear),
        Parameter::integer("faults", 0, max_frame_bits, "faulty devices in each frame")
            .or_else("1")
            .axis("Faulty devices per frame", Scale::linear)},
       {"chip(width=8)", "chip(width=3, faults=2)"}},
      make_chip);
}

}  // namespace fecsim
