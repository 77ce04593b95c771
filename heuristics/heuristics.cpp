#include "bough/heuristics/heuristics.hpp"

#include "bough/heuristics/dives.hpp"
#include "bough/heuristics/feasibility_jump.hpp"
#include "bough/heuristics/neighbourhoods.hpp"

namespace bough {

std::vector<HeuristicInfo> generic_heuristics() {
  return {rounding(),    structure_dive(), pseudocost_dive(),  rins(),          one_unit(),
          time_window(), rens(),           feasibility_jump(), linked_columns()};
}

}  // namespace bough
