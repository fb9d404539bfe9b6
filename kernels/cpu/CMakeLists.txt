# The CPU back end. Its objects join the library through holdform_add_objects().

find_package(OpenMP COMPONENTS CXX QUIET)

add_library(holdform_cpu OBJECT
  backend.cpp dispatch.cpp fitter.cpp input.cpp long_curves.cpp output.cpp sampler.cpp
  remap.cpp scaled_sampler.cpp shared_targets.cpp single/run.cpp single/worker.cpp threads.cpp
  transformed.cpp transformer.cpp worker.cpp)
holdform_add_objects(holdform_cpu)
if(OpenMP_CXX_FOUND)
  target_link_libraries(holdform_cpu PRIVATE OpenMP::OpenMP_CXX)
endif()

# lanes/ is compiled once for each instruction set, with any further arguments as its flags.
function(holdform_add_instruction_set name)
  add_library(holdform_${name} OBJECT lanes/fit.cpp lanes/fit_by_curve.cpp lanes/input.cpp
    lanes/locate.cpp lanes/remap.cpp lanes/rows.cpp lanes/sample.cpp lanes/scales.cpp
    lanes/single/kernels.cpp)
  holdform_add_objects(holdform_${name})
  target_compile_definitions(holdform_${name} PRIVATE HOLDFORM_ISA=${name})
  target_compile_options(holdform_${name} PRIVATE -Wno-psabi ${ARGN})
  # GCC would otherwise undo the interleaving of independent chains, which hides their latency.
  target_compile_options(holdform_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>)
  if(HOLDFORM_SANITIZE MATCHES address)
    # These checks put each inlined temporary on the stack, which quadruples the time to compile.
    target_compile_options(holdform_${name} PRIVATE -fno-sanitize-address-use-after-scope
      -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow)
  endif()
endfunction()

holdform_add_instruction_set(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  option(HOLDFORM_AVX2 "Build the AVX2 kernels" ON)
  option(HOLDFORM_AVX512 "Build the AVX-512 kernels" ON)
  if(HOLDFORM_AVX2)
    holdform_add_instruction_set(avx2 -mavx2 -mfma)
    set_property(SOURCE dispatch.cpp APPEND PROPERTY COMPILE_DEFINITIONS HOLDFORM_AVX2)
  endif()
  if(HOLDFORM_AVX512)
    holdform_add_instruction_set(avx512 -mavx512f)
    set_property(SOURCE dispatch.cpp APPEND PROPERTY COMPILE_DEFINITIONS HOLDFORM_AVX512)
  endif()
endif()
