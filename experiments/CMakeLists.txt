fecsim_add_layer(experiments
  builtin.cpp
  campaign.cpp
  conformance.cpp
  experiment.cpp
  output_lock.cpp
  plan.cpp
  replay.cpp
  result_store.cpp
  verification.cpp)
target_link_libraries(fecsim_experiments
  PUBLIC fecsim_results
  PRIVATE fecsim_channels fecsim_codecs tomlplusplus::tomlplusplus)
