// Large neighbourhood search: fix most integer columns, and give the rest to bough's own search.
#pragma once

#include "bough/solver/search/heuristic.hpp"

namespace bough {

HeuristicInfo rins();
HeuristicInfo rens();
HeuristicInfo one_unit();
HeuristicInfo time_window();
HeuristicInfo linked_columns();

}  // namespace bough
