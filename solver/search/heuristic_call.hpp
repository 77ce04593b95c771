// Runs one call of a heuristic, with the context that it is promised.
#pragma once

#include "bough/solver/search/findings.hpp"
#include "bough/solver/search/node.hpp"
#include "bough/solver/search/setup.hpp"

namespace bough {

struct CallOrder {
  const HeuristicInfo* info;
  int index;  // in the roster
  int call;
  double reach;
};

struct CallOutcome {
  Again again = Again::never;
  int searches = 0;
  int unfinished = 0;     // searches that ran out of work
  bool feasible = false;  // it proposed a solution, better or not
};

// A dive starts at `node`.
CallOutcome call_heuristic(const Setup& setup, const CallOrder& order, Snapshot& snapshot, const Node& node,
                           Meter& meter, Findings& findings);

// Completes the partial solution in Options::start.
HeuristicInfo start_heuristic(const std::vector<Fixing>& start);

}  // namespace bough
