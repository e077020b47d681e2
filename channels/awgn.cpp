#include "fecsim/channels/radio_link.hpp"

namespace fecsim {

void register_awgn(Registry& registry) {
  registry.add_channel(
      {"awgn",
       "white Gaussian noise; on BPSK or another modulation",
       radio_link_parameters(),
       {"awgn(ebn0=4)", "awgn(esn0=3)", "awgn(ebn0=8, modulation=qam16, demapper=max-log)",
        "awgn(esn0=12, modulation=apsk32, rings=5/6, interleaver=random)"}},
      [](Arguments& arguments, FrameShape shape) { return make_radio_link(arguments, shape, {}); });
}

}  // namespace fecsim
