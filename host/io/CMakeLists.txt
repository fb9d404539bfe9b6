enable_language(C)  # FindHDF5 probes with the C compiler.
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED GLOBAL)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

# These need only the core's headers, so the fuzzers can build them alone.
add_library(holdform_formats STATIC
  array/array.cpp
  array/box.cpp
  array/by_index.cpp
  array/encoding.cpp
  array/field.cpp
  array/grid.cpp
  array/grid_curves.cpp
  array/hdf5.cpp
  array/hdf5_array.cpp
  array/hdf5_attributes.cpp
  array/hdf5_chunks.cpp
  array/npy.cpp
  array/npy_header.cpp
  array/row_curves.cpp
  batch.cpp
  cf/calendar.cpp
  cf/formulas.cpp
  cf/time_axis.cpp
  cf/units.cpp
  disorder.cpp
  file.cpp
  fill_finder.cpp
  formats/csv.cpp
  formats/fixed_width.cpp
  formats/hdf5.cpp
  formats/las.cpp
  formats/netcdf.cpp
  formats/npy.cpp
  formats/seabird.cpp
  formats/source.cpp
  formats/table.cpp
  input_file.cpp
  input_stream.cpp
  output/array_writer.cpp
  output/csv_writer.cpp
  output/hdf5_curves.cpp
  output/layer_writer.cpp
  output/output_file.cpp
  output/temporary_path.cpp
  saved/scales.cpp
  saved/writer.cpp
  slab.cpp
  strings.cpp
  text/cell_parser.cpp
  text/columns.cpp
  text/curve_store.cpp
  text/date.cpp
  text/header.cpp
  text/listing.cpp
  text/number.cpp
  text/preview.cpp
  text/records.cpp
  text/regrouper.cpp
  text/table.cpp
  text/table_plan.cpp
  text/value_list.cpp)
holdform_configure(holdform_formats)
target_include_directories(holdform_formats SYSTEM
  PUBLIC ${HDF5_INCLUDE_DIRS}
  PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(holdform_formats
  PUBLIC fmt::fmt ZLIB::ZLIB ${HDF5_LIBRARIES}
  PRIVATE FastFloat::fast_float Iconv::Iconv ${UTF8PROC_LIBRARY})

# Optional. HDF5 2.0 gave H5Dread_chunk other arguments.
find_path(DEFLATE_INCLUDE_DIR libdeflate.h)
find_library(DEFLATE_LIBRARY deflate)
if(DEFLATE_INCLUDE_DIR AND DEFLATE_LIBRARY AND HDF5_VERSION VERSION_LESS 2)
  target_compile_definitions(holdform_formats PRIVATE HOLDFORM_LIBDEFLATE)
  target_include_directories(holdform_formats SYSTEM PRIVATE ${DEFLATE_INCLUDE_DIR})
  target_link_libraries(holdform_formats PRIVATE ${DEFLATE_LIBRARY})
endif()

if(HOLDFORM_ONLY_KERNELS)
  # The fuzzers make a unity build too, so the tests notice if two files' names clash.
  set_target_properties(holdform_formats PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  target_compile_options(holdform_formats PRIVATE -Wno-shadow)
endif()

add_subdirectory(netcdf)

add_library(holdform_io STATIC output/bezier_writer.cpp saved/options.cpp saved/reader.cpp)
holdform_configure(holdform_io)
target_link_libraries(holdform_io PUBLIC holdform_formats holdform::holdform)
