cmake_minimum_required(VERSION 3.22)
project(bough VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Parallel branch-and-bound for process scheduling")

option(BOUGH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BOUGH_UNITY "Compile sources in batches: a faster first build, and slower ones after an edit" ON)
option(BOUGH_WERROR "Treat warnings as errors" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CCACHE ccache)
  if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
  endif()
endif()

include(tools/cmake/dependencies.cmake)
include(tools/cmake/layers.cmake)

bough_layer(solver)
target_link_libraries(bough_solver PUBLIC fmt::fmt PRIVATE PkgConfig::COIN TBB::tbb Boost::headers ZLIB::ZLIB)

bough_layer(heuristics)
target_link_libraries(bough_heuristics PUBLIC bough_solver)

bough_layer(formulations)
target_link_libraries(bough_formulations PUBLIC bough_heuristics PRIVATE nlohmann_json::nlohmann_json Boost::headers)

if(EXISTS ${PROJECT_SOURCE_DIR}/tools/CMakeLists.txt)
  add_subdirectory(tools)
endif()

if(BOUGH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
