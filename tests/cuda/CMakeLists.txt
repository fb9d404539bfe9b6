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

add_cuda_tests(holdform_emulator_tests emulator_test.cpp specimens.cu)
target_link_libraries(holdform_emulator_tests PRIVATE holdform_emulator GTest::gtest_main)
add_cuda_run(EmulatorCatchesFaults holdform_emulator_tests)

# The emulator defines all of the runtime that is used, so nothing is taken from the real one.
add_cuda_tests(holdform_emulated_tests emulated_target.cpp)
target_link_libraries(holdform_emulated_tests PRIVATE
  holdform_emulator holdform_backend_suite holdform_test_fixture GTest::gtest_main)
add_cuda_run(OnTheEmulator holdform_emulated_tests)
