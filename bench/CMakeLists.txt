find_package(benchmark REQUIRED)
find_package(Boost REQUIRED CONFIG)
find_package(GSL REQUIRED)

# The plain loop gets the flags that its author would give it, and none of ours.
add_library(holdform_plain OBJECT plain.cpp ppm.cpp)
target_include_directories(holdform_plain PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_features(holdform_plain PRIVATE cxx_std_20)
target_compile_options(holdform_plain PRIVATE -O3 -march=native -fno-trapping-math -ffp-contract=fast)

add_executable(holdform_bench curves.cpp grid.cpp main.cpp methods.cpp peers.cpp shapes.cpp work.cpp)
holdform_configure(holdform_bench)
target_link_libraries(holdform_bench PRIVATE
  holdform::holdform holdform_plain benchmark::benchmark Boost::headers GSL::gsl)

add_executable(holdform_remap_bench remap.cpp)
holdform_configure(holdform_remap_bench)
target_link_libraries(holdform_remap_bench PRIVATE holdform::holdform holdform_plain)

# A program of its own, since it needs cuSPARSE to start.
if(HOLDFORM_CUDA AND TARGET CUDA::cusparse)
  add_executable(holdform_cuda_bench cuda.cpp cuda_thomas.cu curves.cpp work.cpp)
  holdform_configure(holdform_cuda_bench)
  holdform_configure_cuda(holdform_cuda_bench)
  target_link_libraries(holdform_cuda_bench PRIVATE
    holdform::holdform benchmark::benchmark CUDA::cusparse)
endif()
