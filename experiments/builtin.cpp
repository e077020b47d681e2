#include "fecsim/experiments/builtin.hpp"

#include "fecsim/channels/builtin.hpp"
#include "fecsim/codecs/builtin.hpp"

namespace fecsim {

Registry builtin_registry() {
  Registry registry;
  register_builtin_codecs(registry);
  register_builtin_channels(registry);
  return registry;
}

}  // namespace fecsim
