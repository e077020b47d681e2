#include "fecsim/channels/independent_hits.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {

void register_bsc(Registry& registry) {
  registry.add_channel({"bsc",
                        "binary symmetric; each bit is flipped with probability p",
                        {Parameter::real("p", 0, 1, "chance that a bit is flipped")
                             .axis("Bit flip probability p", Scale::log)},
                        {"bsc(p=0.01)"}},
                       [](Arguments& arguments, FrameShape shape) {
                         return std::make_shared<BitFlips>(arguments.real("p"), shape);
                       });
}

}  // namespace fecsim
