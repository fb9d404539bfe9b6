# The static and the shared library. Both are made of the same objects, which are compiled once.
include(GNUInstallDirs)
find_package(OpenMP COMPONENTS CXX)

add_library(holdform STATIC)
add_library(holdform_shared SHARED)
add_library(holdform::holdform ALIAS holdform)
add_library(holdform::static ALIAS holdform)
add_library(holdform::shared ALIAS holdform_shared)

foreach(library holdform holdform_shared)
  target_compile_features(${library} PUBLIC cxx_std_20)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  # An installed library names these in its own way; see install.cmake.
  target_link_libraries(${library} PRIVATE
    $<BUILD_INTERFACE:$<$<BOOL:${OpenMP_CXX_FOUND}>:OpenMP::OpenMP_CXX>>
    # The static runtime loads the driver only when asked to, so a program starts without one.
    $<BUILD_INTERFACE:$<$<BOOL:${HOLDFORM_CUDA}>:CUDA::cudart_static>>)
endforeach()

# Before 1.0, each minor release has its own binary interface.
if(PROJECT_VERSION_MAJOR EQUAL 0)
  set(abi_version 0.${PROJECT_VERSION_MINOR})
else()
  set(abi_version ${PROJECT_VERSION_MAJOR})
endif()
set_target_properties(holdform PROPERTIES EXPORT_NAME static)
set_target_properties(holdform_shared PROPERTIES
  OUTPUT_NAME holdform
  EXPORT_NAME shared
  VERSION ${PROJECT_VERSION}
  SOVERSION ${abi_version})
if(NOT HOLDFORM_INSTALL)
  set_target_properties(holdform_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(NOT APPLE)
  target_link_options(holdform_shared PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
  set_property(TARGET holdform_shared PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()

# Makes an object library part of the core.
function(holdform_add_objects target)
  holdform_configure(${target})
  target_sources(holdform PRIVATE $<TARGET_OBJECTS:${target}>)
  target_sources(holdform_shared PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()
