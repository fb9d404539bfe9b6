add_library(holdform_audit OBJECT
  audit.cpp choice.cpp error_bound.cpp fairness.cpp left_out.cpp measures.cpp plane.cpp shape.cpp)
holdform_add_objects(holdform_audit)
