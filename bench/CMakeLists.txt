find_package(benchmark REQUIRED)
find_package(Boost REQUIRED CONFIG)
find_package(GSL REQUIRED)

add_executable(holdform_bench main.cpp methods.cpp peers.cpp shapes.cpp work.cpp)
holdform_configure(holdform_bench)
target_link_libraries(holdform_bench PRIVATE
  holdform::holdform benchmark::benchmark Boost::headers GSL::gsl)
