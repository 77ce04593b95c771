bough_layer(tools)
target_link_libraries(bough_tools PUBLIC bough_formulations PRIVATE ZLIB::ZLIB Boost::program_options ${CMAKE_DL_LIBS})

add_executable(bough command/main.cpp)
target_link_libraries(bough PRIVATE bough_tools)
bough_warnings(bough)
# A plugin links nothing: it finds the solver's functions in the program that loads it.
set_target_properties(bough PROPERTIES ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

target_compile_definitions(bough_tools PRIVATE BOUGH_VERSION="${PROJECT_VERSION}")

# The program holds the peers' Python driver as text, so that it needs no file beside it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS study/peer_driver.py)
file(READ study/peer_driver.py driver)
file(CONFIGURE OUTPUT peer_driver_text.cpp @ONLY CONTENT [[
namespace bough::lab {
const char* peer_driver_text() { return R"python(@driver@)python"; }
}
]])
target_sources(bough_tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/peer_driver_text.cpp)
