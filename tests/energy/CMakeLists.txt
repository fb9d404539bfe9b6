# The optimisers against the paper and against general solvers, through the Python package.
if(HOLDFORM_PYTHON)
  foreach(file test_paper.py test_solvers.py)
    holdform_add_pytest(${CMAKE_CURRENT_SOURCE_DIR}/${file} energy OPENBLAS_NUM_THREADS=1)
  endforeach()
endif()
