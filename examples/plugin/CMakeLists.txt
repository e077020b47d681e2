cmake_minimum_required(VERSION 3.25)
project(triple LANGUAGES CXX)

find_package(fecsim REQUIRED)
add_library(triple MODULE triple.cpp)
target_link_libraries(triple PRIVATE fecsim::fecsim)
