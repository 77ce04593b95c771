target_link_libraries(test_solver PRIVATE PkgConfig::BOUGH_COIN)
