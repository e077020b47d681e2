fecsim_add_layer(cli COLD EXCEPT "^(main|describe)\\.cpp$")
target_link_libraries(fecsim_cli PUBLIC fecsim::fecsim fmt::fmt PRIVATE Boost::program_options spdlog::spdlog)

add_executable(fecsim_describe describe.cpp)
target_link_libraries(fecsim_describe PRIVATE fecsim_cli)
add_custom_command(OUTPUT fecsim.1 fecsim.bash COMMAND fecsim_describe DEPENDS fecsim_describe)
add_custom_target(fecsim_man_page ALL DEPENDS fecsim.1 fecsim.bash)

add_executable(fecsim main.cpp)
target_link_libraries(fecsim PRIVATE fecsim_cli)
set_target_properties(fecsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
