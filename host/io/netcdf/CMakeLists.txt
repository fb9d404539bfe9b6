if(HOLDFORM_NETCDF)
  find_path(NETCDF_INCLUDE_DIR netcdf.h HINTS ENV NETCDF_DIR PATH_SUFFIXES include)
  find_library(NETCDF_LIBRARY netcdf HINTS ENV NETCDF_DIR PATH_SUFFIXES lib lib64)
  find_path(UDUNITS2_INCLUDE_DIR udunits2.h PATH_SUFFIXES udunits2)
  find_library(UDUNITS2_LIBRARY udunits2)
endif()
if(NOT (HOLDFORM_NETCDF AND NETCDF_INCLUDE_DIR AND NETCDF_LIBRARY
        AND UDUNITS2_INCLUDE_DIR AND UDUNITS2_LIBRARY))
  message(STATUS "Building without NetCDF, which needs netCDF-C and UDUNITS-2")
  target_sources(holdform_formats PRIVATE absent.cpp)
  return()
endif()

add_library(holdform_netcdf OBJECT
  ../cf/udunits.cpp
  attributes.cpp
  bounds.cpp
  classic_header.cpp
  dimension.cpp
  features.cpp
  file.cpp
  joining.cpp
  output_dataset.cpp
  output_schema.cpp
  reader.cpp
  schema.cpp
  selection.cpp
  terms.cpp
  user_types.cpp
  variable_array.cpp
  writer.cpp)
holdform_configure(holdform_netcdf)
target_include_directories(holdform_netcdf SYSTEM PRIVATE
  ${HDF5_INCLUDE_DIRS} ${NETCDF_INCLUDE_DIR} ${UDUNITS2_INCLUDE_DIR})
target_link_libraries(holdform_netcdf PRIVATE fmt::fmt)
target_sources(holdform_formats PRIVATE $<TARGET_OBJECTS:holdform_netcdf>)
target_link_libraries(holdform_formats PRIVATE ${NETCDF_LIBRARY} ${UDUNITS2_LIBRARY})

# The loops over numbers are in other folders, so this code can be quick to compile instead.
target_compile_options(holdform_netcdf PRIVATE -O0)
if(HOLDFORM_ONLY_KERNELS)
  set_target_properties(holdform_netcdf PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
