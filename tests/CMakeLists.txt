find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_library(ITPP_LIBRARY itpp REQUIRED)
find_library(FEC_LIBRARY fec REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(fecsim_tests ${sources})
set_target_properties(fecsim_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 6)
target_include_directories(fecsim_tests PRIVATE .)
target_compile_options(fecsim_tests PRIVATE -O1)
target_compile_definitions(fecsim_tests PRIVATE
  FECSIM_PROGRAM="$<TARGET_FILE:fecsim>" FECSIM_HAS_MPI=$<BOOL:${FECSIM_HAS_MPI}>
  FECSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(fecsim_tests PRIVATE
  fecsim_channels fecsim_codecs fecsim_experiments fecsim_plots
  fmt::fmt GTest::gmock nlohmann_json::nlohmann_json rapidcheck ${ITPP_LIBRARY} ${FEC_LIBRARY})
add_dependencies(fecsim_tests fecsim)
gtest_discover_tests(fecsim_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
  PROPERTIES TIMEOUT 600)
