find_package(benchmark REQUIRED)
find_library(FEC_LIBRARY fec REQUIRED)

add_executable(decoders decoders.cpp)
target_link_libraries(decoders PRIVATE fecsim::fecsim benchmark::benchmark ${FEC_LIBRARY})

add_executable(dealing dealing.cpp)
target_link_libraries(dealing PRIVATE fecsim::fecsim fmt::fmt)

add_executable(noise noise.cpp)
target_link_libraries(noise PRIVATE fecsim::fecsim fmt::fmt)
