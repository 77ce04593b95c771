// Continuous plants under variable electricity cost (Castro, Harjunkoski and Grossmann 2009).
#pragma once

#include "bough/formulations/common/family.hpp"

namespace bough::energy {

struct Plant;

Family family();

// The parts of family(), each in the file of its name.
RuleInfo rule();
PlantGenerator generator();
std::vector<Family::Heuristic> heuristic_names();
// It refers to the plant.
Planner make_planner(const Plant& plant);

// The cost of the schedule that ignores prices (section 7.3), and what a schedule of cost `cost` saves on it.
Json compare_with_blind(const Plant& plant, double cost, const SideSolver& solve);

}  // namespace bough::energy
