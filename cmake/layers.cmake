# Makes the current folder the object library fecsim_<name>, included as "fecsim/<name>/...".
# Each layer has an include root of its own, so including a layer that is not linked fails to build.
function(fecsim_add_layer name)
  add_library(fecsim_${name} OBJECT ${ARGN})
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/fecsim)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/fecsim/${name} SYMBOLIC)
  target_include_directories(fecsim_${name} PUBLIC ${root})
  target_compile_features(fecsim_${name} PUBLIC cxx_std_20)
  target_link_libraries(fecsim_${name} PRIVATE fmt::fmt)
  # Highway compiles a kernel file once for each target by having it include itself.
  file(GLOB_RECURSE kernels CONFIGURE_DEPENDS *_kernels.cpp)
  set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Adds built-in plugins to a layer: each is the file <plugin>.cpp or the folder <plugin>/, and
# defines register_<plugin>(Registry&). Generates register_builtin_<layer>, which calls them all.
function(fecsim_add_plugins layer)
  set(declarations "")
  set(calls "")
  foreach(plugin IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${plugin}.cpp ${plugin}/*.cpp)
    target_sources(fecsim_${layer} PRIVATE ${sources})
    string(APPEND declarations "void register_${plugin}(Registry& registry);\n")
    string(APPEND calls "  register_${plugin}(registry);\n")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/builtin.cpp.in builtin.cpp @ONLY)
  target_sources(fecsim_${layer} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin.cpp)
endfunction()
