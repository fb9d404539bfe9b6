add_library(holdform_emulator OBJECT
  access.cpp arithmetic.cpp collective.cpp convergence.cpp conversion.cpp decode.cpp grid.cpp
  memory.cpp node.cpp ptx.cpp runtime_devices.cpp runtime_kernels.cpp runtime_memory.cpp
  runtime_streams.cpp)
holdform_configure(holdform_emulator)
target_include_directories(holdform_emulator SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
# The interpreter is the processor, not the subject: it stays fast in debug and sanitizer builds.
target_compile_options(holdform_emulator PRIVATE -O2 -fno-sanitize=all)
