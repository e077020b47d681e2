fecsim_add_layer(channels flat_llrs.cpp independent_hits.cpp two_state_law.cpp)
fecsim_add_plugins(channels bsc bec qsc awgn gilbert_elliott burst weight z)
target_link_libraries(fecsim_channels PUBLIC fecsim_core)
