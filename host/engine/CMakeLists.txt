find_package(OpenMP COMPONENTS CXX)

add_library(holdform STATIC)
add_library(holdform::holdform ALIAS holdform)
target_compile_features(holdform PUBLIC cxx_std_20)
target_include_directories(holdform PUBLIC ${PROJECT_SOURCE_DIR}/include)
if(OpenMP_CXX_FOUND)
  target_link_libraries(holdform PRIVATE OpenMP::OpenMP_CXX)
endif()

# Makes an object library part of the core.
function(holdform_add_objects target)
  holdform_configure(${target})
  target_sources(holdform PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

add_library(holdform_engine OBJECT
  bezier.cpp calls.cpp device_calls.cpp jobs.cpp methods.cpp names.cpp owning.cpp settings.cpp)
holdform_add_objects(holdform_engine)
target_compile_definitions(holdform_engine PRIVATE HOLDFORM_VERSION="${PROJECT_VERSION}")
