add_dependencies(test_diagnosis bough)
target_compile_definitions(test_diagnosis PRIVATE BOUGH_PROGRAM="$<TARGET_FILE:bough>")
