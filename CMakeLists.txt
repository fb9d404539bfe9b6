cmake_minimum_required(VERSION 3.25)
project(holdform VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Shape-preserving splines for millions of curves at once")

option(HOLDFORM_CLI "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(HOLDFORM_TESTS "Build the tests" OFF)
option(HOLDFORM_BENCH "Build the benchmarks" OFF)
option(HOLDFORM_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

include(cmake/compiler_settings.cmake)

add_subdirectory(host/engine)
add_subdirectory(kernels/cpu)
add_subdirectory(kernels/cuda)

if(HOLDFORM_CLI)
  add_subdirectory(host/io)
  add_subdirectory(host/cli)
endif()
if(HOLDFORM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HOLDFORM_BENCH)
  add_subdirectory(bench)
endif()
