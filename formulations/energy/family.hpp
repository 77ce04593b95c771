// Continuous plants under variable electricity cost (Castro, Harjunkoski and Grossmann 2009).
#pragma once

#include "bough/formulations/family.hpp"

namespace bough::energy {

struct Plant;

Family family();

RuleInfo rule();
std::vector<Family::Heuristic> heuristic_names();
Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

// The cost of the schedule that ignores prices (section 7.3), and what a schedule of cost `cost` saves on it.
Json compare_with_blind(const Plant& plant, double cost, const SideSolver& solve);

}  // namespace bough::energy
