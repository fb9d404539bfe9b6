if(NOT HOLDFORM_PYTHON OR NOT HOLDFORM_INSTALL OR NOT HOLDFORM_CLI)
  return()
endif()

foreach(name test_installed test_from_source test_scripts)
  holdform_add_pytest(${CMAKE_CURRENT_SOURCE_DIR}/${name}.py package
                      HOLDFORM_BUILD=${PROJECT_BINARY_DIR} HOLDFORM_WERROR=${HOLDFORM_WERROR}
                      CXX=${CMAKE_CXX_COMPILER})
endforeach()
