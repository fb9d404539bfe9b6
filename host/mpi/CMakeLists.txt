# The command line loads this module under mpirun or srun. Without MPI it is simply not built.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  return()
endif()

add_library(holdform_mpi MODULE module.cpp)
holdform_configure(holdform_mpi)
set_target_properties(holdform_mpi PROPERTIES
  PREFIX ""
  SUFFIX .so
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(holdform_mpi PRIVATE MPI::MPI_CXX)
add_dependencies(holdform_cli holdform_mpi)
