#pragma once

#include "fecsim/core/registry.hpp"

namespace fecsim {

void register_builtin_channels(Registry& registry);

}  // namespace fecsim
