#include "fecsim/channels/radio_link.hpp"

namespace fecsim {

void register_rayleigh(Registry& registry) {
  registry.add_channel({"rayleigh",
                        "flat fading without a direct path; known to the receiver",
                        radio_link_parameters({fading_block_parameter()}),
                        {"rayleigh(ebn0=10)", "rayleigh(ebn0=10, modulation=qpsk, block=8)",
                         "rayleigh(esn0=20, modulation=qam64)"}},
                       [](Arguments& arguments, FrameShape shape) {
                         return make_radio_link(arguments, shape, {0, arguments.size("block")});
                       });
}

}  // namespace fecsim
