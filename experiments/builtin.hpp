#pragma once

#include "fecsim/core/registry.hpp"

namespace fecsim {

/// All codecs and channels that come with fecsim.
Registry builtin_registry();

}  // namespace fecsim
