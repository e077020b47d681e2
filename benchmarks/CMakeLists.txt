find_package(benchmark REQUIRED)
find_library(FEC_LIBRARY fec REQUIRED)

add_executable(decoders decoders.cpp)
target_link_libraries(decoders PRIVATE fecsim_experiments benchmark::benchmark ${FEC_LIBRARY})
