fecsim_add_layer(results
  code_facts.cpp
  csv.cpp
  curves.cpp
  hdf5.cpp
  provenance.cpp
  record.cpp
  record_table.cpp
  result_reader.cpp
  result_writer.cpp
  rows.cpp)
set_source_files_properties(provenance.cpp PROPERTIES
  COMPILE_DEFINITIONS FECSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(fecsim_results
  PUBLIC fecsim_core
  PRIVATE fecsim_codecs HDF5::HDF5 nlohmann_json::nlohmann_json)
