// Gasoline blending and delivery with floating time slots (Cerdá, Pautasso and Cafaro 2016).
#pragma once

#include "bough/formulations/common/family.hpp"

namespace bough::blend {

struct Plant;
struct Variables;

Family family();

// The parts of family(), each in the file of its name.
RuleInfo rule();
PlantGenerator generator();
std::vector<Family::Heuristic> heuristic_names();
// These refer to their arguments.
Planner make_planner(const Plant& plant, const std::function<int(int slots)>& runs_at);
std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v);

}  // namespace bough::blend
