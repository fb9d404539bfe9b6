# The bindings on device memory. The emulator takes the place of the CUDA runtime.
holdform_add_gtest(holdform_c_device_tests cuda c_device_test.cpp)
target_link_libraries(holdform_c_device_tests PRIVATE holdform_emulator holdform::holdform)

if(NOT HOLDFORM_PYTHON)
  return()
endif()

add_library(holdform_emulated_python MODULE emulated_device.cpp $<TARGET_OBJECTS:holdform_python>)
holdform_configure_test(holdform_emulated_python)
target_link_libraries(holdform_emulated_python PRIVATE
  holdform_emulator holdform nanobind-static)
holdform_assemble_package(holdform_emulated_python ${CMAKE_CURRENT_BINARY_DIR}/python)
holdform_add_pytest(${CMAKE_CURRENT_SOURCE_DIR}/test_dlpack.py cuda
                    PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}/python)
