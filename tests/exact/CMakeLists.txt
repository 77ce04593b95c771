target_sources(test_exact PRIVATE nasty_model.cpp plant_edits.cpp reference.cpp)
target_link_libraries(test_exact PRIVATE Boost::headers)
set_source_files_properties(reference.cpp TARGET_DIRECTORY test_exact PROPERTIES COMPILE_OPTIONS -O1)
