holdform_add_gtest(holdform_no_gpu_tests core group_without_gpu_test.cpp)
target_link_libraries(holdform_no_gpu_tests PRIVATE holdform::holdform GTest::gmock)

if(NOT HOLDFORM_CUDA)
  return()
endif()

add_subdirectory(emulator)

function(add_cuda_tests target)
  add_executable(${target} ${ARGN})
  holdform_configure_test(${target})
  holdform_configure_cuda(${target})
  target_link_libraries(${target} PRIVATE GTest::gmock)
endfunction()

# One process runs many tests, so that it decodes each kernel only once.
function(add_cuda_run name)
  add_test(NAME Cuda.${name} COMMAND ${ARGN} --gtest_brief=1)
  set_tests_properties(Cuda.${name} PROPERTIES LABELS cuda SKIP_RETURN_CODE 77)
endfunction()

add_subdirectory(counts)

add_cuda_tests(holdform_emulator_tests counters_test.cpp emulator_test.cpp specimens.cu)
target_link_libraries(holdform_emulator_tests PRIVATE
  holdform_emulator holdform_resources GTest::gtest_main)
add_cuda_run(EmulatorCatchesFaults holdform_emulator_tests)

# What the back-end suite does not reach of the CUDA code, for the emulator and real GPUs alike.
add_library(holdform_cuda_suite OBJECT
  comparison.cpp device_calls_test.cpp group_test.cpp kernels_test.cpp thrust_test.cu tiles_test.cpp
  remap_test.cpp user_kernel.cu)
holdform_configure_test(holdform_cuda_suite)
holdform_configure_cuda(holdform_cuda_suite)
target_link_libraries(holdform_cuda_suite PUBLIC holdform_test_fixture GTest::gmock)

add_cuda_tests(holdform_gpu_tests gpu_target.cpp)
target_link_libraries(holdform_gpu_tests PRIVATE holdform_backend_suite holdform_cuda_suite)
add_cuda_run(OnRealGpus holdform_gpu_tests)

# The emulator defines all of the runtime that is used, so the linker takes nothing from cudart.
add_cuda_tests(holdform_emulated_tests
  auto_backend_test.cpp counts_test.cpp emulated_target.cpp group_runtime_test.cpp
  machines_test.cpp)
target_link_libraries(holdform_emulated_tests PRIVATE
  holdform_emulator holdform_backend_suite holdform_cuda_suite holdform_counts holdform_resources
  GTest::gtest_main)
add_cuda_run(SuitesOnTheEmulator holdform_emulated_tests --gtest_filter=-Emulated.*:Counts.*)
add_cuda_run(Machines holdform_emulated_tests --gtest_filter=Emulated.*)
add_cuda_run(Counts holdform_emulated_tests --gtest_filter=Counts.*)
add_cuda_run(BoundThreads holdform_emulated_tests --gtest_filter=Emulated.TheThreadsThatFeed*)
set_tests_properties(Cuda.BoundThreads PROPERTIES
  ENVIRONMENT_MODIFICATION "OMP_PROC_BIND=set:true;OMP_NUM_THREADS=unset:;OMP_PLACES=unset:")

add_cuda_tests(holdform_emulated_example ${PROJECT_SOURCE_DIR}/examples/cuda/main.cu)
target_link_libraries(holdform_emulated_example PRIVATE holdform_emulator holdform::holdform)
add_test(NAME Cuda.Example COMMAND holdform_emulated_example)
set_tests_properties(Cuda.Example PROPERTIES LABELS cuda PASS_REGULAR_EXPRESSION
  "7 .ok.: 19 13.2066 9.37784.*19 .too-few-points.: nan nan nan.*42 .ok.: 19.8588 14 8.82353")

if(HOLDFORM_CLI)
  add_executable(holdform_emulated_cli $<TARGET_OBJECTS:holdform_cli>)
  set_target_properties(holdform_emulated_cli PROPERTIES LINKER_LANGUAGE CXX)
  get_target_property(libraries holdform_cli LINK_LIBRARIES)
  list(FILTER libraries EXCLUDE REGEX CLI11)  # Only headers, and not known in this folder.
  target_link_libraries(holdform_emulated_cli PRIVATE holdform_emulator ${libraries})

  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME Cuda.CommandLine COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
                                         ${CMAKE_CURRENT_SOURCE_DIR}/test_command_line.py)
  set(programs
    HOLDFORM_PROGRAM=$<TARGET_FILE:holdform_cli>
    HOLDFORM_EMULATED_PROGRAM=$<TARGET_FILE:holdform_emulated_cli>)
  set_tests_properties(Cuda.CommandLine PROPERTIES LABELS cuda ENVIRONMENT "${programs}")
endif()

# Tests that need a process or a build of their own.
if(HOLDFORM_PYTHON AND HOLDFORM_CLI)
  add_library(holdform_old_driver MODULE old_driver.cpp)
  holdform_configure_test(holdform_old_driver)
  holdform_add_pytest(${CMAKE_CURRENT_SOURCE_DIR}/test_driver_use.py cuda
    HOLDFORM_PROGRAM=$<TARGET_FILE:holdform_cli>
    HOLDFORM_LIBRARY=$<TARGET_FILE:holdform_shared>
    HOLDFORM_OLD_DRIVER=$<TARGET_FILE:holdform_old_driver>)
  holdform_add_pytest(${CMAKE_CURRENT_SOURCE_DIR}/test_architectures.py cuda
    CUDACXX=${CMAKE_CUDA_COMPILER} HOLDFORM_CMAKE=${CMAKE_COMMAND})
endif()
