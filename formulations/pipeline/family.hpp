// Multiproduct pipelines (Cafaro and Cerdá 2004).
#pragma once

#include "bough/formulations/common/family.hpp"

namespace bough::pipeline {

struct Plant;
struct Variables;

Family family();

// The parts of family(), each in the file of its name.
RuleInfo rule();
PlantGenerator generator();
std::vector<Family::Heuristic> heuristic_names();
// These refer to their arguments.
Planner make_planner(const Plant& plant);
std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v);

}  // namespace bough::pipeline
