// Crude-oil unloading, blending and charging (Jia and Ierapetritou 2004, problem 1).
#pragma once

#include "bough/formulations/common/family.hpp"

namespace bough::crude {

struct Plant;

Family family();

// The parts of family(), each in the file of its name.
RuleInfo rule();
PlantGenerator generator();
std::vector<Family::Heuristic> heuristic_names();
// It refers to the plant.
Planner make_planner(const Plant& plant);

}  // namespace bough::crude
