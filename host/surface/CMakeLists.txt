add_library(holdform_surface OBJECT grid.cpp halve.cpp refine.cpp)
holdform_add_objects(holdform_surface)
