#pragma once

#include "fecsim/core/checkpoint.hpp"
#include "fecsim/core/geometric.hpp"
#include "fecsim/core/registry.hpp"

// All that a plugin library includes. One of its files has:
//
//     FECSIM_PLUGIN(registry) { registry.add_codec(...); }

/// Goes up when a library that was compiled for an earlier release must be compiled again.
#define FECSIM_PLUGIN_INTERFACE 4

#define FECSIM_PLUGIN(registry)                                             \
  extern "C" [[gnu::visibility("default")]] int fecsim_plugin_interface() { \
    return FECSIM_PLUGIN_INTERFACE;                                         \
  }                                                                         \
  extern "C" [[gnu::visibility("default")]] void fecsim_register_plugin(    \
      ::fecsim::Registry& registry) /* NOLINT(bugprone-macro-parentheses): it's a name */
