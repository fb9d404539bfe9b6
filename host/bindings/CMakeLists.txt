add_library(holdform_bindings OBJECT
  analysis.cpp calls.cpp flatten.cpp slabs.cpp
  c/api.cpp c/arrays.cpp c/audit.cpp c/bezier.cpp c/errors.cpp c/info.cpp c/options.cpp
  c/remap.cpp c/stored_splines.cpp c/surface.cpp)
holdform_add_objects(holdform_bindings)
target_sources(holdform_bindings PRIVATE c/owned_knots.cpp)

include(${PROJECT_SOURCE_DIR}/cmake/fortran.cmake)
holdform_add_fortran_module(${CMAKE_CURRENT_SOURCE_DIR}/fortran)

if(HOLDFORM_PYTHON)
  add_subdirectory(python)
endif()
