#pragma once

#include "fecsim/core/registry.hpp"

namespace fecsim {

void register_builtin_codecs(Registry& registry);

}  // namespace fecsim
