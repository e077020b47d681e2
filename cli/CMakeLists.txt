fecsim_add_layer(cli
  check.cpp
  command.cpp
  decode.cpp
  encode.cpp
  experiment_flags.cpp
  info.cpp
  interruption.cpp
  list.cpp
  merge.cpp
  plot.cpp
  replay.cpp
  run.cpp
  show.cpp
  submit.cpp
  terminal.cpp
  verify.cpp
  word_input.cpp)
target_link_libraries(fecsim_cli
  PUBLIC fecsim_experiments fecsim_plots
  PRIVATE fecsim_codecs Boost::program_options spdlog::spdlog)

add_executable(fecsim main.cpp)
target_link_libraries(fecsim PRIVATE fecsim_cli fmt::fmt)
set_target_properties(fecsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
