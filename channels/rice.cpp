#include "fecsim/channels/radio_link.hpp"

namespace fecsim {

void register_rice(Registry& registry) {
  const Parameter k_factor =
      Parameter::real("k_factor", 0, 1e6, "direct over scattered power, as a ratio and not in dB")
          .axis("Rice factor K", Scale::linear);
  registry.add_channel(
      {"rice",
       "flat fading with a direct path; known to the receiver",
       radio_link_parameters({k_factor, fading_block_parameter()}),
       {"rice(ebn0=8, k_factor=4)", "rice(ebn0=12, modulation=psk8, k_factor=10, block=3)"}},
      [](Arguments& arguments, FrameShape shape) {
        return make_radio_link(arguments, shape,
                               {arguments.real("k_factor"), arguments.size("block")});
      });
}

}  // namespace fecsim
