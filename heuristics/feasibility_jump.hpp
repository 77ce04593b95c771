#pragma once

#include "bough/solver/search/heuristic.hpp"

namespace bough {

// It is no longer called once the search has a solution.
HeuristicInfo feasibility_jump();

}  // namespace bough
