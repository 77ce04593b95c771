// Heuristics that narrow one node until its LP solution is whole.
#pragma once

#include "bough/solver/search/heuristic.hpp"

namespace bough {

HeuristicInfo rounding();
HeuristicInfo structure_dive();
HeuristicInfo pseudocost_dive();

}  // namespace bough
