# libFuzzer needs Clang, whatever compiles the rest, so targets/ is a project of its own.
find_program(HOLDFORM_CLANG clang++)
if(HOLDFORM_SANITIZE OR NOT HOLDFORM_CLANG)
  return()
endif()

set(HOLDFORM_FUZZ_LENGTH -runs=2000 CACHE STRING "How long to fuzz, such as -max_total_time=300")

set(build ${CMAKE_CURRENT_BINARY_DIR}/targets)
add_test(NAME fuzz.build COMMAND ${CMAKE_CTEST_COMMAND}
  --build-and-test ${CMAKE_CURRENT_SOURCE_DIR}/targets ${build}
  --build-generator ${CMAKE_GENERATOR} --build-noclean
  --build-options -DCMAKE_CXX_COMPILER=${HOLDFORM_CLANG}
                  -DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER})
set_tests_properties(fuzz.build PROPERTIES FIXTURES_SETUP fuzzers LABELS fuzz)

foreach(reader list npy table)
  set(seeds ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${reader})
  if(HOLDFORM_FUZZ_LENGTH MATCHES "^-runs")
    # With no corpus to add to, every run tries the same inputs.
    file(GLOB inputs ${seeds}/*)
    list(JOIN inputs , inputs)
    set(start -seed=1 -seed_inputs=${inputs})
  else()
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${reader})
    set(start corpus/${reader} ${seeds})
  endif()
  add_test(NAME fuzz.${reader}
    COMMAND ${build}/fuzz_${reader} ${HOLDFORM_FUZZ_LENGTH} -max_len=1024 -timeout=20 ${start})
  set_tests_properties(fuzz.${reader} PROPERTIES FIXTURES_REQUIRED fuzzers LABELS fuzz)
endforeach()
