find_package(GTest REQUIRED)
include(GoogleTest)

# Real data sets live beside the checkout. Tests that read them skip where they are absent.
set(HOLDFORM_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Real curve sets")

# Test code takes longer to optimise than to run.
function(holdform_configure_test target)
  holdform_configure(${target})
  if(NOT HOLDFORM_SANITIZE)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Og>)
  endif()
endfunction()

add_subdirectory(core)
add_subdirectory(cuda)
if(HOLDFORM_CLI)
  add_subdirectory(fuzz)
  add_subdirectory(cli)
endif()
