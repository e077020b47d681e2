cmake_minimum_required(VERSION 3.25)
project(rtl LANGUAGES CXX)

set(SOURCES "" CACHE FILEPATH "The decoder's Verilog files, between semicolons")
set(TOP "" CACHE STRING "Its top module, if the files have several")
set(VERILATOR_FLAGS "" CACHE STRING "More flags for Verilator, between semicolons")
if(NOT SOURCES)
  message(FATAL_ERROR "Name the decoder's Verilog files: -DSOURCES=my_decoder.v")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(fecsim REQUIRED)
find_package(verilator 5 QUIET HINTS $ENV{VERILATOR_ROOT})
if(NOT verilator_FOUND)
  message(FATAL_ERROR "This needs Verilator 5; on Debian, run: sudo apt install verilator")
endif()

add_library(rtl MODULE rtl.cpp)
target_link_libraries(rtl PRIVATE fecsim::fecsim)
set(model ${CMAKE_CURRENT_BINARY_DIR}/model)
# Without its arguments from last time, verilate runs again now, so the widths below stay true.
file(REMOVE ${model}/verilator_args.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${SOURCES})
verilate(rtl SOURCES ${SOURCES} PREFIX Circuit DIRECTORY ${model} TOP_MODULE ${TOP}
         VERILATOR_ARGS -Wno-fatal -Werror-MULTITOP ${VERILATOR_FLAGS})

# The model's C++ types do not tell the exact widths of its ports, but its header does.
file(READ ${model}/Circuit.h header)
foreach(port received message corrected failed)
  if(NOT header MATCHES "\\(&${port},([0-9]+),([0-9]+)")
    message(FATAL_ERROR "The top module has no port '${port}'. It needs the input received, and the "
                        "outputs message, corrected and failed; wrap it in a module that has them.")
  endif()
  math(EXPR ${port}_bits "${CMAKE_MATCH_1} - ${CMAKE_MATCH_2} + 1")
endforeach()
string(REGEX MATCHALL "VL_IN[0-9W]*\\(" inputs "${header}")
list(LENGTH inputs num_inputs)
if(NOT num_inputs EQUAL 1)
  message(FATAL_ERROR "The top module must be combinational, with received as its only input. "
                      "Tie other inputs off in a wrapper.")
endif()
target_compile_definitions(rtl PRIVATE WORD_BITS=${received_bits} MESSAGE_BITS=${message_bits})
