target_sources(test_planners PRIVATE plant_changes.cpp)
