if(NOT HOLDFORM_CUDA)
  return()
endif()

add_subdirectory(emulator)

function(holdform_cuda_test target)
  add_executable(${target} ${ARGN})
  holdform_configure_cuda(${target})
  target_link_libraries(${target} PRIVATE GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${target} TEST_PREFIX ${target}. DISCOVERY_MODE PRE_TEST
                       PROPERTIES LABELS cuda)
endfunction()

holdform_cuda_test(holdform_emulator_tests emulator_test.cpp specimens.cu)
target_link_libraries(holdform_emulator_tests PRIVATE holdform_emulator)
