#pragma once

#include <vector>

#include "bough/solver/search/heuristic.hpp"

namespace bough {

// The heuristics that work on any model, guided by whatever structure it declares.
std::vector<HeuristicInfo> generic_heuristics();

}  // namespace bough
