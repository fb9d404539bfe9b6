find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_library(holdform_test_support STATIC
  support/curves.cpp
  support/layouts.cpp
  support/reference.cpp)
holdform_configure_test(holdform_test_support)
target_link_libraries(holdform_test_support PUBLIC holdform::holdform PRIVATE Eigen3::Eigen)

add_library(holdform_test_fixture STATIC support/backend_test.cpp)
holdform_configure_test(holdform_test_fixture)
target_link_libraries(holdform_test_fixture PUBLIC holdform_test_support GTest::gtest)

# The one suite for every back end. A binary that links it defines target(); see target.hpp.
add_library(holdform_backend_suite OBJECT
  audit_test.cpp
  bad_calls_test.cpp
  bezier_test.cpp
  calculus_test.cpp
  cases_test.cpp
  dirty_curves_test.cpp
  eigen_test.cpp
  ends_test.cpp
  energy_test.cpp
  given_slopes_test.cpp
  guarantees_test.cpp
  inverse_test.cpp
  minimal_test.cpp
  options_test.cpp
  paper_test.cpp
  reference_test.cpp
  remap_test.cpp
  rounding_test.cpp
  rules/convex_test.cpp
  rules/half_test.cpp
  rules/insertion_test.cpp
  rules/iqbal_test.cpp
  rules/judge.cpp
  rules/linear_test.cpp
  rules/promises_test.cpp
  rules/tension_test.cpp
  same_bits_test.cpp
  scales_test.cpp
  single_test.cpp
  surface_test.cpp
  targets_test.cpp)
holdform_configure_test(holdform_backend_suite)
target_link_libraries(holdform_backend_suite PUBLIC holdform_test_fixture PRIVATE Eigen3::Eigen)
target_compile_definitions(holdform_backend_suite PRIVATE
  HOLDFORM_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

holdform_add_gtest(holdform_core_tests core cpu_target.cpp floating_point_test.cpp
                   kernels_test.cpp option_table_test.cpp rules/rows_test.cpp)
target_link_libraries(holdform_core_tests PRIVATE holdform_backend_suite)

holdform_add_gtest(holdform_thread_tests threads cpu_target.cpp threads_test.cpp)
target_link_libraries(holdform_thread_tests PRIVATE holdform_test_fixture OpenMP::OpenMP_CXX)

find_package(GSL REQUIRED)
holdform_add_gtest(holdform_gsl_tests core rules/gsl_test.cpp)
target_link_libraries(holdform_gsl_tests PRIVATE holdform_test_support GSL::gsl)

if(HOLDFORM_SANITIZE)
  return()  # A sanitizer has its own allocator, and does not run under QEMU.
endif()

holdform_add_gtest(holdform_memory_tests core memory_test.cpp)
target_link_libraries(holdform_memory_tests PRIVATE holdform_test_support)

# One binary must run on every node of a cluster, so no AVX instruction may leak into common code.
find_program(QEMU_X86_64 qemu-x86_64)
if(QEMU_X86_64 AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  add_test(NAME Backends.RunOnACpuWithoutAvx
           COMMAND ${QEMU_X86_64} -cpu Nehalem $<TARGET_FILE:holdform_core_tests> --gtest_brief=1)
  set_tests_properties(Backends.RunOnACpuWithoutAvx PROPERTIES
                       LABELS core ENVIRONMENT HOLDFORM_TEST_SCALE=0.02)
endif()
