add_library(holdform_engine OBJECT
  auto_backend.cpp bezier.cpp calls.cpp device_calls.cpp group.cpp ignored_options.cpp jobs.cpp
  owning.cpp precision.cpp remap.cpp scales.cpp settings.cpp)
holdform_add_objects(holdform_engine)

# Apart from the rest, since host/generate reads them and must build while its output is stale.
add_library(holdform_tables OBJECT methods.cpp names.cpp option_table.cpp option_text.cpp)
holdform_add_objects(holdform_tables)
target_compile_definitions(holdform_tables PRIVATE HOLDFORM_VERSION="${PROJECT_VERSION}")
