add_dependencies(test_report bough)
target_compile_definitions(test_report PRIVATE BOUGH_PROGRAM="$<TARGET_FILE:bough>")

add_test(NAME browser COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/browser.sh $<TARGET_FILE:bough>)
set_tests_properties(browser PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77)
