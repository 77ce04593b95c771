# The Debian package that `cpack` makes of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bough developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_PACKAGE_DESCRIPTION
    "The bough command solves scheduling problems of batch plants, pipelines and
refineries, and mixed-integer models in MPS and LP files. The package also
holds example instances and a static C++20 library.")

# The command's dependencies are read from the program. The static library's are those in bough-config.cmake.in.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${BOUGH_COMMAND})
set(library_packages coinor-libcgl-dev coinor-libclp-dev coinor-libcoinutils-dev coinor-libosi-dev
                     libfmt-dev libtbb-dev pkg-config zlib1g-dev)
list(JOIN library_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++")
include(CPack)
