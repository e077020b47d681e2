#include <fmt/format.h>

#include "fecsim/core/methods/uniform_patterns.hpp"
#include "fecsim/core/registry.hpp"

namespace fecsim {
namespace {

std::shared_ptr<const Channel> make_weight(Arguments& arguments, FrameShape shape) {
  if (arguments.size("w") > shape.n) {
    throw InputError(fmt::format("w must be at most the code's length, n = {}", shape.n));
  }
  return std::make_shared<UniformPatterns>(shape, Hits::symbols, arguments.size("w"));
}

}  // namespace

void register_weight(Registry& registry) {
  registry.add_channel(
      {.name = "weight",
       .summary = "exactly w wrong symbols; at uniform positions",
       .parameters = {Parameter::integer("w", 0, max_frame_bits, "wrong symbols in each frame")
                          .axis("Errors per frame w (symbols)", Scale::linear)},
       .examples = {"weight(w=3)"},
       .takes_any_alphabet = true},
      make_weight);
}

}  // namespace fecsim
