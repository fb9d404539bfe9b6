add_library(holdform INTERFACE)
add_library(holdform::holdform ALIAS holdform)
target_include_directories(holdform INTERFACE ${PROJECT_SOURCE_DIR}/include)
