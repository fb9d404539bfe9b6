cmake_minimum_required(VERSION 3.25)
project(remap LANGUAGES Fortran)

find_package(holdform 0.1 REQUIRED)

add_executable(example main.f90)
target_link_libraries(example PRIVATE holdform::fortran)

add_executable(layers layers.f90)
target_link_libraries(layers PRIVATE holdform::fortran)
