fecsim_add_layer(channels)
fecsim_add_plugins(channels
  "Memoryless" bsc bec qsc z
  "Radio links" awgn rayleigh rice
  "Bursts and fixed weights" gilbert_elliott burst weight swap
  "Memory faults and combinations" chip mix both)
target_link_libraries(fecsim_channels PUBLIC fecsim_core PRIVATE hwy::hwy)
