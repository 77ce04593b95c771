# The library's. bough-config.cmake.in finds those that it links again, for an installed copy.
find_package(PkgConfig REQUIRED)
set(bough_coin_modules cgl osi-clp clp coinutils)
pkg_check_modules(BOUGH_COIN REQUIRED IMPORTED_TARGET GLOBAL ${bough_coin_modules})
find_package(TBB REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

if(BOUGH_COMMAND)
  find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
  find_package(nlohmann_json REQUIRED)
endif()
