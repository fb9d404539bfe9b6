find_package(benchmark REQUIRED)
find_package(Boost REQUIRED CONFIG)
find_package(GSL REQUIRED)

add_executable(holdform_bench main.cpp methods.cpp peers.cpp shapes.cpp work.cpp)
holdform_configure(holdform_bench)
target_link_libraries(holdform_bench PRIVATE
  holdform::holdform benchmark::benchmark Boost::headers GSL::gsl)

# A program of its own, since it needs cuSPARSE to start.
if(HOLDFORM_CUDA AND TARGET CUDA::cusparse)
  add_executable(holdform_cuda_bench cuda.cpp cuda_thomas.cu work.cpp)
  holdform_configure(holdform_cuda_bench)
  holdform_configure_cuda(holdform_cuda_bench)
  target_link_libraries(holdform_cuda_bench PRIVATE
    holdform::holdform benchmark::benchmark CUDA::cusparse)
endif()
