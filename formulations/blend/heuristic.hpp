#pragma once

#include <vector>

#include "bough/formulations/blend/variables.hpp"
#include "bough/formulations/family.hpp"

namespace bough::blend {

std::vector<Family::Heuristic> heuristic_names();
// For either form. They refer to both arguments.
std::vector<HeuristicInfo> heuristics_for(const Plant& plant, const Variables& v);

}  // namespace bough::blend
