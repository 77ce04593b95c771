#include "bough/heuristics/heuristics.hpp"

namespace bough {

std::vector<HeuristicInfo> generic_heuristics() { return {}; }

}  // namespace bough
