# The CUDA back end. device/ holds what nvcc compiles; the rest is plain C++.

if(NOT HOLDFORM_CUDA)
  add_library(holdform_cuda OBJECT absent.cpp cost_model.cpp)
  holdform_add_objects(holdform_cuda)
  return()
endif()

set(without_spills
  device/by_curve/minimal.cu device/by_curve/splitting.cu device/by_knot/dedicated.cu
  device/by_knot/general.cu device/by_knot/windows.cu device/long_input.cu device/long_output.cu
  device/remap.cu device/single/kernel.cu)

add_library(holdform_cuda OBJECT
  chunk.cpp cost_model.cpp device_jobs.cpp errors.cpp host_jobs.cpp inventory.cpp knot_tiles.cpp
  pipeline.cpp plan.cpp probes.cpp remap.cpp runtime.cpp transformed.cpp
  device/by_curve/sequential.cu device/group.cu device/partition.cu device/transformed.cu
  ${without_spills})
holdform_add_objects(holdform_cuda)
holdform_configure_cuda(holdform_cuda)

# Another compiler's worse allocation must not stop a user's build, only the project's own.
if(HOLDFORM_WERROR)
  set_source_files_properties(${without_spills} PROPERTIES COMPILE_OPTIONS
    -Xptxas=--warn-on-spills,--warning-as-error)
  set_property(SOURCE device/by_knot/dedicated.cu APPEND PROPERTY COMPILE_OPTIONS
    -Xptxas=--warn-on-local-memory-usage)
endif()
