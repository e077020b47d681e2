# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(fecsim PROPERTIES INSTALL_RPATH "$ORIGIN/${program_to_library}")
install(TARGETS fecsim)
install(TARGETS fecsim_library EXPORT fecsim INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

# Each of these is a lasting promise: core/plugin.hpp, experiments/simulator.hpp and what they need.
file(GLOB installed_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} core/*.hpp experiments/simulator.hpp)
foreach(header IN LISTS installed_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fecsim/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/fecsim)
install(EXPORT fecsim NAMESPACE fecsim:: FILE fecsim-config.cmake DESTINATION ${package_folder})
export(EXPORT fecsim NAMESPACE fecsim:: FILE ${PROJECT_BINARY_DIR}/fecsim-config.cmake)
write_basic_package_version_file(fecsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/fecsim-config-version.cmake DESTINATION ${package_folder})

install(DIRECTORY experiments/configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/fecsim/experiments)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN build EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_BINARY_DIR}/cli/fecsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/cli/fecsim.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME fecsim)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The fecsim project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Monte-Carlo simulator for error-correcting codes")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, openmpi-bin, qflow-tech-osu018, slurm-client, verilator, yosys")
include(CPack)
