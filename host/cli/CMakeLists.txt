include(GNUInstallDirs)
find_package(CLI11 REQUIRED)

add_executable(holdform_cli
  arguments.cpp
  check/advice.cpp
  check/json.cpp
  check/tables.cpp
  command.cpp
  console.cpp
  grid_file.cpp
  job.cpp
  keyed_points.cpp
  launch.cpp
  layer_reader.cpp
  main.cpp
  method_check.cpp
  plot/axis.cpp
  plot/figure.cpp
  plot/panel.cpp
  plot/svg.cpp
  precision.cpp
  rules.cpp
  sampler.cpp
  scales.cpp
  self_test.cpp
  status_log.cpp
  stored_views.cpp
  verbs/bench.cpp
  verbs/check.cpp
  verbs/eval.cpp
  verbs/fit.cpp
  verbs/info.cpp
  verbs/plot.cpp
  verbs/refine.cpp
  verbs/remap.cpp
  verbs/resample.cpp)
holdform_configure(holdform_cli)
set_target_properties(holdform_cli PROPERTIES OUTPUT_NAME holdform)
target_link_libraries(holdform_cli PRIVATE holdform_io CLI11::CLI11 ${CMAKE_DL_LIBS})

# Parsing arguments takes no time, and optimising CLI11 takes much.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

if(HOLDFORM_ONLY_KERNELS)
  target_compile_options(holdform_cli PRIVATE -O1)  # Its loops over points are in the libraries.
  target_precompile_headers(holdform_cli PRIVATE <algorithm> <chrono> <cmath> <functional> <memory>
    <optional> <span> <string> <variant> <vector> <fmt/core.h>)
endif()

set(HOLDFORM_MODULE_DIR ${CMAKE_INSTALL_LIBDIR}/holdform)
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/holdform)
set_source_files_properties(launch.cpp PROPERTIES
  COMPILE_DEFINITIONS HOLDFORM_MODULE_FOLDER="${module_folder}")

add_subdirectory(../mpi ../mpi)
